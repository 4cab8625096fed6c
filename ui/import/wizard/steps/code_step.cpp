#include "ui/import/wizard/steps.h"

#include "core/history/tag_proposals.h"
#include "ui/common/layouts.h"

#include <QFormLayout>

namespace shadowpair {
namespace {

std::map<std::string, Status>& codesOf(TagMap& map, Kind kind) {
    return kind == Kind::Mv ? map.mvStatusCodes : map.cvStatusCodes;
}

QStringList statusMeanings() {
    constexpr std::array words{
        "inside its limits",   "at its high limit", "at its low limit", "given up, above",        "given up, below",
        "stopped by its step", "held at rest",      "out of service",   "on its external target", "wound up"};
    static_assert(words.size() == statusCount);
    QStringList items{"Not known: skip the interval"};
    for (int status = 0; status < statusCount; ++status)
        items << qt(statusWord(static_cast<Status>(status))) + ": " + words[status];
    return items;
}

void emptyForm(QFormLayout& form, bool anyCodes) {
    while (form.rowCount() > 0)
        form.removeRow(0);
    if (!anyCodes)
        form.addRow(captionLabel("None to decide.", LabelStyle::Muted));
}

/// The meanings of a site's status, flag and quality codes, and how samples become intervals.
class CodeStep : public QWidget {
public:
    explicit CodeStep(ImportDraft& draft) : m_draft(draft) {
        const auto column = [](const QString& title, QFormLayout* form) {
            emptyForm(*form, false);
            return Part(down({captionLabel(title, LabelStyle::Heading), form, {}}), 1);
        };
        QScrollArea* scroller = scrolling(widgetOf(across(
            {column("MV status codes", m_statusForms[Kind::Mv]), column("CV status codes", m_statusForms[Kind::Cv]),
             column("Flags", m_flagForm), column("Quality codes", m_qualityForm)})));

        setLayout(padded(
            down({plainLabel("Status codes differ from vendor to vendor, so none is guessed. Of quality codes that are "
                             "not known, only the commonest is taken as good.",
                             LabelStyle::Muted),
                  {scroller, 1},
                  across({makeTimingForm(), {}})})));
        connect(&draft, &ImportDraft::mapChanged, this, [this] {
            if (!m_draft.tags())
                return;
            showStatusCodes(Kind::Mv);
            showStatusCodes(Kind::Cv);
            showFlagCodes();
            showQualityCodes();
        });
    }

private:
    QLayout* makeTimingForm() {
        auto* form = new QFormLayout;
        const auto addNumber = [&](const QString& name, const QString& label, const QString& usual,
                                   std::optional<double> value, void (*store)(TagMap&, std::optional<double>)) {
            auto* line = named(new QLineEdit(value ? qt(exactNumber(*value)) : QString()), name, label);
            line->setPlaceholderText(usual);
            form->addRow(label, line);
            connect(line, &QLineEdit::editingFinished, this, [this, line, store] {
                auto number = parseTypedNumber(line->text().toStdString());
                number = number > 0 && number < 1e6 ? number : std::nullopt;
                line->setText(number ? qt(exactNumber(*number)) : QString());
                TagMap map = m_draft.import().map;
                store(map, number);
                m_draft.setMap(map);
            });
        };
        const TagMap& map = m_draft.import().map;
        addNumber("interval", "Interval, in seconds", "automatic", map.intervalSeconds,
                  [](TagMap& to, std::optional<double> value) { to.intervalSeconds = value; });
        addNumber("staleHours", "A value is stale after, in hours", "never", map.staleHours,
                  [](TagMap& to, std::optional<double> value) { to.staleHours = value; });
        addNumber("tolerance", "Relative tolerance of a target at its limit", "automatic", map.tolerance,
                  [](TagMap& to, std::optional<double> value) { to.tolerance = value; });
        return form;
    }

    void showStatusCodes(Kind kind) {
        const std::vector<std::string> codes = statusCodesIn(*m_draft.tags(), m_draft.matches(), kind);
        if (std::exchange(m_statusCodes[kind], codes) == codes)
            return;
        emptyForm(*m_statusForms[kind], !codes.empty());
        TagMap shown = m_draft.import().map;
        for (const std::string& code : codes) {
            const QString label = qt(kindName(kind)) + " status " + qt(code);
            QComboBox* box = comboBox(label, label, statusMeanings());
            if (const auto known = codesOf(shown, kind).find(code); known != codesOf(shown, kind).end())
                box->setCurrentIndex(static_cast<int>(known->second) + 1);
            m_statusForms[kind]->addRow(captionLabel(qt(code)), box);
            connect(box, &QComboBox::activated, this, [this, kind, code](int choice) {
                TagMap map = m_draft.import().map;
                codesOf(map, kind).erase(code);
                if (choice > 0)
                    codesOf(map, kind).emplace(code, static_cast<Status>(choice - 1));
                m_draft.setMap(map);
            });
        }
    }

    void showFlagCodes() {
        const std::set<std::string> codes = flagCodesIn(*m_draft.tags(), m_draft.matches());
        if (std::exchange(m_flagCodes, codes) == codes)
            return;
        emptyForm(*m_flagForm, !codes.empty());
        const std::map<std::string, bool>& known = m_draft.import().map.flagCodes;
        for (const std::string& code : codes) {
            const std::optional<bool> usual = code == "-1" ? true : parseFlagState(code);
            const QString automatic = !usual ? "Not known: skip the interval" : (*usual ? "Usually on" : "Usually off");
            QComboBox* box = comboBox("Flag " + qt(code), "Flag " + qt(code), {automatic, "On", "Off"});
            box->setCurrentIndex(!known.contains(code) ? 0 : (known.at(code) ? 1 : 2));
            m_flagForm->addRow(captionLabel(qt(code)), box);
            connect(box, &QComboBox::activated, this, [this, code](int choice) {
                TagMap map = m_draft.import().map;
                map.flagCodes.erase(code);
                if (choice > 0)
                    map.flagCodes.emplace(code, choice == 1);
                m_draft.setMap(map);
            });
        }
    }

    void showQualityCodes() {
        const std::map<std::string, bool>& known = m_draft.import().reading.qualityCodes;
        std::map<std::string, bool> codes = m_draft.tags()->qualityCodes;
        codes.insert(known.begin(), known.end());
        if (std::exchange(m_qualityCodes, codes) == codes)
            return;
        emptyForm(*m_qualityForm, !codes.empty());
        for (const auto& entry : codes) {
            const std::string& code = entry.first;
            const QString taken = entry.second ? "Automatic: good" : "Automatic: bad";
            QComboBox* box = comboBox("Quality " + qt(code), "Quality " + qt(code),
                                      {known.contains(code) ? "Automatic" : taken, "Good", "Bad"});
            box->setCurrentIndex(!known.contains(code) ? 0 : (known.at(code) ? 1 : 2));
            m_qualityForm->addRow(captionLabel(qt(code)), box);
            connect(box, &QComboBox::activated, this, [this, code](int choice) {
                ReadOptions reading = m_draft.import().reading;
                reading.qualityCodes.erase(code);
                if (choice > 0)
                    reading.qualityCodes.emplace(code, choice == 1);
                m_draft.setReading(reading);
            });
        }
    }

    ImportDraft& m_draft;
    std::map<Kind, QFormLayout*> m_statusForms = {{Kind::Mv, new QFormLayout}, {Kind::Cv, new QFormLayout}};
    QFormLayout* m_flagForm = new QFormLayout;
    QFormLayout* m_qualityForm = new QFormLayout;
    std::map<Kind, std::vector<std::string>> m_statusCodes;
    std::set<std::string> m_flagCodes;
    std::map<std::string, bool> m_qualityCodes;
};

} // namespace

QWidget* makeCodeStep(ImportDraft& draft) {
    return new CodeStep(draft);
}

} // namespace shadowpair
