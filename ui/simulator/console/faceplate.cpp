#include "ui/simulator/console/faceplate.h"

#include "core/present/common/naming.h"
#include "ui/common/focus.h"
#include "ui/common/theme.h"
#include "ui/simulator/console/readings.h"

namespace shadowpair::console {

Faceplate::Faceplate(Study& study) : m_study(study) {
    QBoxLayout* settings = across({});
    for (const auto& [field, words] : {std::pair(Field::Low, "Low limit"), std::pair(Field::High, "High limit"),
                                       std::pair(Field::Cost, "LP cost")}) {
        const Entry entry{field, captionLabel(words, LabelStyle::Muted),
                          named(new QLineEdit, qt(fieldKey(field)) + "Setting", words)};
        entry.line->setPlaceholderText("none");
        entry.line->setToolTip("Type a value and press Enter.");
        settings->addLayout(spaced(down({entry.caption, entry.line}), 1), 1);
        connect(entry.line, &QLineEdit::editingFinished, this, [this, entry] { enter(entry); });
        m_entries.push_back(entry);
    }
    connect(m_inService, &QCheckBox::clicked, this,
            [this](bool serves) { emit changed({{{Field::InService, m_variable}, serves}}); });
    m_normal->setToolTip("Puts this variable's limits, cost and service switch back as they are on file.");
    m_state->setAlignment(Qt::AlignTop);
    setFrameShape(StyledPanel);
    setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Preferred);
    setLayout(
        padded(spaced(down({m_title, m_values, {m_state, 1}, settings, across({m_inService, {}, m_normal})}), 3)));
    setTabOrder(m_entries.back().line, m_inService);
}

QSize Faceplate::sizeHint() const {
    return {theme::line() * 18, theme::line() * 11};
}

void Faceplate::present(VariableRef variable, bool operable) {
    const bool another = std::exchange(m_variable, variable) != variable;
    const Variable& own = m_study.document().model().variable(variable);
    const Controller& now = m_study.timeCursor().snapshotWithoutWhatIf().controller;
    const VariableState state = stateOf(m_study, variable);
    const std::vector<Field> fields = operatorFieldsOf(variable.kind);
    m_title->setText(qt(own.description.empty() ? own.name : own.description));
    m_title->setToolTip(plainTip(qt(describedName(own))));
    m_values->setText(qt((own.description.empty() ? "Value " : own.name + ":  ") + withUnit(state.value, own.unit) +
                         (std::isnan(state.target) ? "" : ", target " + formatNumber(state.target))));
    m_state->setText(state.words + ".");
    for (const auto& [field, caption, line] : m_entries) {
        const bool has = std::ranges::count(fields, field) > 0;
        const double setting = has ? sampleOfSetting(now, {field, variable}) : unknown;
        const QString text = std::isfinite(setting) ? qt(formatNumber(setting, 7)) : QString();
        if (another)
            line->setText(text);
        else
            showUnlessTyping(*line, text);
        caption->setVisible(has);
        line->setVisible(has);
        line->setEnabled(operable);
    }
    m_inService->setVisible(!fields.empty());
    m_inService->setEnabled(operable);
    m_inService->setChecked(!fields.empty() && sampleOfSetting(now, {Field::InService, variable}) != 0);
    m_normal->setVisible(!fields.empty());
    m_normal->setEnabled(
        operable && std::ranges::any_of(fields, [&](Field field) { return isOffNormal(m_study, {field, variable}); }));
}

void Faceplate::enter(const Entry& entry) {
    if (!entry.line->isModified())
        return;
    entry.line->setModified(false);
    const std::string text = entry.line->text().toStdString();
    m_study.document().attempt([&] {
        if (entry.field == Field::Cost && trimmed(text).empty())
            throw InputError("Type a number for the cost.");
        emit changed({{{entry.field, m_variable}, parseField(entry.field, text, typedMarkOf(text))}});
    });
    present(m_variable, true);
}

void Faceplate::returnToNormal() {
    SettingChanges changes;
    for (const Field field : operatorFieldsOf(m_variable.kind))
        changes.push_back({{field, m_variable}, getField(m_study.document().model(), m_variable, field)});
    emit changed(changes);
}

} // namespace shadowpair::console
