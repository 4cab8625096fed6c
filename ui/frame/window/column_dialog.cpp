#include "ui/frame/window/column_dialog.h"

#include "ui/common/form_dialog.h"
#include "ui/common/theme.h"

#include <QFileInfo>
#include <QGridLayout>
#include <QWheelEvent>

#include <algorithm>

namespace shadowpair::frame {
namespace {

using ColumnRole = ColumnMeaning::Role;

QString captionOfMeaning(const ColumnMeaning& meaning) {
    switch (meaning.role) {
    case ColumnRole::Unknown: return "Not understood, so not read";
    case ColumnRole::Unused: return "Not read";
    case ColumnRole::Names: return "Name";
    case ColumnRole::Kinds: return "Kind: MV, CV or FF";
    case ColumnRole::Setting: break;
    }
    if (meaning.bothSides)
        return meaning.gives(Field::RankLow) ? "Rank of both limits" : "ECE of both limits";
    QString caption = qt(std::string(fieldWords(meaning.setting.field)));
    caption[0] = caption[0].toUpper();
    if (meaning.setting.only)
        caption += ", for " + qt(std::string(kindName(*meaning.setting.only))) + "s only";
    return caption;
}

/// Offers everything that a column can be taken for.
class MeaningBox : public QComboBox {
public:
    explicit MeaningBox(const ColumnMeaning& present) {
        m_meanings = {{ColumnRole::Unused}, {ColumnRole::Names}, {ColumnRole::Kinds}};
        for (const Field field : allFields()) {
            if (field == Field::RankLow || field == Field::EceLow)
                m_meanings.push_back({ColumnRole::Setting, {field}, true});
            if (field != Field::Name)
                m_meanings.push_back({ColumnRole::Setting, {field}});
            if (field == Field::Prediction)
                m_meanings.push_back({ColumnRole::Setting, {Field::Measurement}});
        }
        if (std::ranges::count(m_meanings, present) == 0)
            m_meanings.insert(m_meanings.begin(), present);
        for (const ColumnMeaning& meaning : m_meanings)
            addItem(captionOfMeaning(meaning));
        setCurrentIndex(static_cast<int>(std::ranges::find(m_meanings, present) - m_meanings.begin()));
    }

    /// A column that the user has seen and left unread is no longer in doubt.
    ColumnMeaning chosen() const {
        const ColumnMeaning& meaning = m_meanings[currentIndex()];
        return meaning.role == ColumnRole::Unknown ? ColumnMeaning{ColumnRole::Unused} : meaning;
    }

protected:
    /// The wheel scrolls the list of columns, and must not change one on its way.
    void wheelEvent(QWheelEvent* event) override { event->ignore(); }

private:
    std::vector<ColumnMeaning> m_meanings;
};

} // namespace

void askForColumns(const TableColumns& columns, const QString& remark, QWidget* parent,
                   const std::function<void(const TableColumns&)>& use) {
    auto* grid = new QGridLayout;
    grid->setHorizontalSpacing(theme::line());
    std::vector<MeaningBox*> boxes;
    int row = 0;
    for (int index = 0; index < count(columns); ++index, ++row) {
        const TableColumn& column = columns[index];
        if (index == 0 || column.table != columns[index - 1].table) {
            grid->addWidget(plainLabel(QFileInfo(qt(column.table)).fileName(), LabelStyle::Heading), row++, 0, 1, 3);
            int place = 0;
            for (const char* heading : {"Title", "First cells", "Taken for"})
                grid->addWidget(captionLabel(heading, LabelStyle::Muted), row, place++);
            ++row;
        }
        const QString title = column.tiers.empty() ? "(no title)" : qt(joined(column.tiers, " › "));
        const LabelStyle style = column.doubtful ? LabelStyle::Strong : LabelStyle::Body;
        boxes.push_back(named(new MeaningBox(column.meaning), "column " + qt(column.title()), title));
        grid->addWidget(plainLabel(title, style), row, 0);
        grid->addWidget(narrowable(captionLabel(qt(column.sample).simplified(), style)), row, 1);
        grid->addWidget(boxes.back(), row, 2);
    }
    grid->setColumnStretch(0, 1);
    grid->setColumnStretch(1, 1);
    grid->setRowStretch(row, 1);

    auto* dialog = new FormDialog("columnDialog", "Columns of the variables table", remark, parent);
    QScrollArea* list = dialog->add("columnList", {}, scrolling(widgetOf(grid)));
    list->setAccessibleName("Columns");
    dialog->resize(theme::line() * 48, theme::line() * 34);
    dialog->run("Read the table", [choices = columns, boxes, use] {
        TableColumns chosen = choices;
        for (int index = 0; index < count(chosen); ++index)
            chosen[index].meaning = boxes[index]->chosen();
        use(chosen);
    });
    if (const auto first = std::ranges::find_if(columns, &TableColumn::doubtful); first != columns.end()) {
        boxes[first - columns.begin()]->setFocus();
        list->ensureWidgetVisible(boxes[first - columns.begin()]);
    }
}

} // namespace shadowpair::frame
