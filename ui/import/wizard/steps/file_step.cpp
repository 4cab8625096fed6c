#include "ui/import/wizard/steps.h"

#include "core/io/historian/historian_file.h"
#include "core/io/text/encoding.h"
#include "ui/common/cell_table.h"
#include "ui/common/layouts.h"
#include "ui/common/table_view.h"
#include "ui/common/theme.h"
#include "ui/import/zone_box.h"

#include <QFileInfo>
#include <QFormLayout>
#include <QSpinBox>

namespace shadowpair {
namespace {

constexpr std::array offeredLayouts{Layout::Wide, Layout::Paired, Layout::Long, Layout::Single};
constexpr std::array offeredSeparators{',', ';', '\t'};
constexpr std::array offeredMarks{DecimalMark::Point, DecimalMark::Comma};
constexpr std::array offeredOrders{DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst};

// The first item of each list is the guess, and the rest are `values`.

template <typename Values>
int itemOf(const Values& values, const std::optional<typename Values::value_type>& value) {
    const auto found = value ? std::ranges::find(values, *value) : values.end();
    return found == values.end() ? 0 : static_cast<int>(found - values.begin()) + 1;
}

template <typename Values>
std::optional<typename Values::value_type> valueOf(const Values& values, const QComboBox& box) {
    return box.currentIndex() <= 0 ? std::nullopt : std::optional(values[box.currentIndex() - 1]);
}

void nameGuess(QComboBox& box, int item) {
    box.setItemText(0, item == 0 || box.currentIndex() > 0
                           ? "Automatic"
                           : "Automatic: " + box.itemText(item).section(':', 0, 0).toLower());
}

QSpinBox* rowBox(const QString& name, const QString& label, int automatic) {
    auto* box = named(new QSpinBox, name, label);
    box->setRange(automatic, 200);
    box->setSpecialValueText("Automatic");
    box->setKeyboardTracking(false);
    return box;
}

std::optional<int> rowOf(const QSpinBox& box) {
    return box.value() == box.minimum() ? std::nullopt : std::optional(box.value());
}

/// A file's first rows beside how they were understood. Each guess can be overridden.
class FileStep : public QWidget {
public:
    explicit FileStep(ImportDraft& draft) : m_draft(draft) {
        for (const std::string& path : draft.paths())
            m_file->addItem(QFileInfo(qt(path)).fileName());
        for (const std::string& name : encodingNames())
            m_encoding->addItem(qt(name));
        m_zone->setToolTip(
            "The zone of times that are written without one. It turns them into UTC; without it they stay as written.");
        showChoices();

        auto* form = new QFormLayout;
        for (QWidget* choice : std::array<QWidget*, 10>{m_file, m_sheet, m_layout, m_separator, m_decimalMark,
                                                        m_headerRows, m_nameRow, m_dateOrder, m_zone, m_encoding}) {
            form->addRow(choice->accessibleName(), choice);
            choice->setMaximumWidth(theme::line() * 16);
            if (const auto* spin = qobject_cast<QSpinBox*>(choice))
                connect(spin, &QSpinBox::valueChanged, this, &FileStep::takeChoices);
            else
                connect(qobject_cast<QComboBox*>(choice), &QComboBox::activated, this, &FileStep::takeChoices);
        }
        setLayout(padded(across(
            {form,
             {down({{m_rowView, 1},
                    plainLabel("Header rows are shaded, tag names are bold, and times are blue.", LabelStyle::Muted)}),
              1}})));
        loadPreview();
    }

private:
    void showChoices() {
        const ReadOptions& reading = m_draft.import().reading;
        m_layout->setCurrentIndex(itemOf(offeredLayouts, reading.layout));
        m_separator->setCurrentIndex(itemOf(offeredSeparators, reading.separator));
        m_decimalMark->setCurrentIndex(itemOf(offeredMarks, reading.decimalMark));
        m_dateOrder->setCurrentIndex(itemOf(offeredOrders, reading.dateOrder));
        m_headerRows->setValue(reading.headerRows.value_or(m_headerRows->minimum()));
        m_nameRow->setValue(reading.nameRow.value_or(m_nameRow->minimum()));
        m_zone->setZone(reading.timeZone);
        for (const auto& [box, text] :
             {std::pair(m_sheet, qt(reading.sheet)), std::pair(m_encoding, qt(reading.encoding))}) {
            if (!text.isEmpty() && box->findText(text) < 0)
                box->addItem(text);
            box->setCurrentIndex(std::max(0, box->findText(text)));
        }
    }

    void takeChoices() {
        ReadOptions reading = m_draft.import().reading;
        reading.layout = valueOf(offeredLayouts, *m_layout);
        reading.separator = valueOf(offeredSeparators, *m_separator);
        reading.decimalMark = valueOf(offeredMarks, *m_decimalMark);
        reading.dateOrder = valueOf(offeredOrders, *m_dateOrder);
        reading.headerRows = rowOf(*m_headerRows);
        reading.nameRow = rowOf(*m_nameRow);
        reading.timeZone = m_zone->zone();
        reading.sheet = m_sheet->currentIndex() > 0 ? m_sheet->currentText().toStdString() : "";
        reading.encoding = m_encoding->currentIndex() > 0 ? m_encoding->currentText().toStdString() : "";
        m_draft.setReading(reading);
        loadPreview();
    }

    void loadPreview() {
        if (m_draft.paths().empty())
            return;
        m_previewing.start(
            [path = m_draft.paths()[m_file->currentIndex()], reading = m_draft.import().reading,
             names = m_draft.controller().names()](Progress&) { return previewFile(path, reading, names); },
            [this](const Preview& preview) {
                showGuesses(preview);
                showRows(preview);
            });
    }

    void showGuesses(const Preview& preview) {
        const ReadOptions& guess = preview.understood;
        nameGuess(*m_layout, itemOf(offeredLayouts, guess.layout));
        nameGuess(*m_separator, itemOf(offeredSeparators, guess.separator));
        nameGuess(*m_decimalMark, itemOf(offeredMarks, guess.decimalMark));
        nameGuess(*m_dateOrder, itemOf(offeredOrders, guess.dateOrder));
        for (const auto& [box, row] : {std::pair(m_headerRows, guess.headerRows), std::pair(m_nameRow, guess.nameRow)})
            box->setSpecialValueText(row && !rowOf(*box) ? QString("Automatic: %1").arg(*row) : "Automatic");
        for (const std::string& sheet : preview.sheets)
            if (m_sheet->findText(qt(sheet)) < 0)
                m_sheet->addItem(qt(sheet));
        m_sheet->setItemText(0, guess.sheet.empty() || m_sheet->currentIndex() > 0 ? "Automatic"
                                                                                   : "Automatic: " + qt(guess.sheet));
        m_sheet->setEnabled(m_sheet->count() > 1);
        m_encoding->setItemText(0, m_encoding->currentIndex() > 0 ? "Automatic" : "Automatic: " + qt(preview.encoding));
    }

    void showRows(const Preview& preview) {
        constexpr int mostColumns = 60;
        std::vector<Heading> headings{{"Row"}};
        std::vector<CellRow> rows;
        for (const TextRow& texts : preview.rows) {
            const int number = count(rows) + 1;
            CellRow& row = rows.emplace_back(CellRow{{.text = QString::number(number), .muted = true}});
            const bool header = number <= preview.understood.headerRows.value_or(0);
            for (int column = 0; column < std::min(mostColumns, count(texts)); ++column) {
                const bool time = !header && std::ranges::count(preview.timeColumns, column) > 0;
                row.push_back({.text = qt(texts[column]),
                               .background = header || time
                                                 ? theme::tint(header ? theme::caution() : theme::accent(), 0.15)
                                                 : QColor(),
                               .strong = preview.understood.nameRow == number});
                if (count(headings) <= column + 1)
                    headings.push_back({QString::number(column + 1)});
            }
        }
        m_rows->setCells(std::move(headings), std::move(rows));
        m_rowView->fitColumns();
    }

    ImportDraft& m_draft;
    QComboBox* m_file = comboBox("file", "File shown");
    QComboBox* m_sheet = comboBox("sheet", "Sheet", {"Automatic"});
    QComboBox* m_layout = comboBox("layout", "Layout",
                                   {"Automatic", "Wide: a column for each tag", "Paired: a time column for each tag",
                                    "Long: a row for each sample", "Single: one tag in a file"});
    QComboBox* m_separator = comboBox("separator", "Separator", {"Automatic", "Comma", "Semicolon", "Tab"});
    QComboBox* m_decimalMark = comboBox("decimalMark", "Decimal mark", {"Automatic", "Point: 1.5", "Comma: 1,5"});
    QSpinBox* m_headerRows = rowBox("headerRows", "Header rows", -1);
    QSpinBox* m_nameRow = rowBox("nameRow", "Row of tag names", 0);
    QComboBox* m_dateOrder = comboBox("dateOrder", "Date order",
                                      {"Automatic", "Day first: 31/12", "Month first: 12/31", "Year first: 26/12/31"});
    ZoneBox* m_zone = new ZoneBox("As written");
    QComboBox* m_encoding = comboBox("encoding", "Encoding", {"Automatic"});
    CellTable* m_rows = new CellTable(this);
    TableView* m_rowView = new TableView("rawRows", "The first rows", m_rows);
    Job m_previewing;
};

} // namespace

QWidget* makeFileStep(ImportDraft& draft) {
    return new FileStep(draft);
}

} // namespace shadowpair
