#include "ui/pages/cases/case_commands.h"

#include "core/io/study/case_table.h"
#include "core/present/common/words.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/form_dialog.h"

namespace shadowpair::pages {
namespace {

bool isUnnamed(const StudyContent& content, int index) {
    return index >= count(content.cases);
}

/// Returns the fields that a case can change.
std::vector<Field> fieldsForCases(Kind kind) {
    std::vector<Field> fields = fieldsOf(kind);
    std::erase_if(fields, [](Field field) {
        return field != Field::Ideal &&
               (fieldEffect(field) == FieldEffect::None || fieldEffect(field) == FieldEffect::Model);
    });
    std::ranges::stable_partition(fields, [](Field field) { return field >= Field::Low && field <= Field::Cost; });
    return fields;
}

} // namespace

bool addCopyOfCase(StudyDocument& document, std::optional<int> index) {
    return document.edit("adding a case", [&](StudyContent& content) {
        const NamedCase original =
            index ? content.allCases()[*index] : NamedCase{"Case " + std::to_string(content.cases.size() + 1)};
        content.addCase(original.name, original.settings);
    });
}

void removeCase(StudyDocument& document, int index) {
    document.edit("removing a case", [&](StudyContent& content) {
        if (isUnnamed(content, index))
            content.clearWhatIf();
        else
            content.removeCase(index);
    });
}

void showCase(StudyDocument& document, std::optional<int> index) {
    document.edit("showing a case", [&](StudyContent& content) {
        if (!index || !isUnnamed(content, *index))
            content.showCase(index);
    });
}

void pasteCases(StudyDocument& document, const TextTable& table) {
    document.edit("pasting cases", [&](StudyContent& content) {
        for (NamedCase& pasted : parseCaseTable(table, content.controller))
            if (const auto known = std::ranges::find(content.cases, pasted.name, &NamedCase::name);
                known != content.cases.end())
                *known = std::move(pasted);
            else
                content.addCase(pasted.name, std::move(pasted.settings));
    });
}

void askForCaseName(StudyDocument& document, int index, QWidget* parent) {
    auto* dialog = new FormDialog("caseNameDialog", "Name the case", {}, parent);
    auto* name = dialog->add("caseName", "&Name", new QLineEdit(qt(document.content().allCases()[index].name)));
    name->selectAll();
    dialog->run("Rename", [&document, index, name] {
        const std::string text = name->text().simplified().toStdString();
        const std::vector<NamedCase>& cases = document.content().cases;
        const auto namesake = std::ranges::find(cases, text, &NamedCase::name);
        if (text.empty() || equalIgnoringCase(text, "base") ||
            (namesake != cases.end() && namesake - cases.begin() != index))
            throw InputError("Give the case a name that no other column has.");
        document.edit("naming a case", [&](StudyContent& content) {
            if (isUnnamed(content, index))
                content.shownCase = content.addCase(text, std::exchange(content.unnamedCase, {}));
            else
                content.cases[index].name = text;
        });
    });
}

void askForCaseSetting(Study& study, int index, QWidget* parent) {
    StudyDocument& document = study.document();
    const std::vector<VariableRef> variables = document.model().variables();
    auto* dialog = new FormDialog(
        "caseSettingDialog", "Change a setting",
        "In " + qt(inQuotes(document.content().allCases()[index].name)) + ", for the whole history.", parent);
    auto* variable = dialog->add("caseVariable", "&Variable", new QComboBox);
    auto* setting = dialog->add("caseField", "&Setting", new QComboBox);
    auto* value = dialog->add("caseValue", "V&alue", new QLineEdit);
    const auto chosenKey = [variables, variable, setting] {
        const VariableRef ref = variables[variable->currentIndex()];
        return Signal{fieldsForCases(ref.kind)[std::max(0, setting->currentIndex())], ref};
    };
    const auto showValue = [&study, chosenKey, value] {
        const FieldValue now = settingOf(study.timeCursor().snapshotWithoutWhatIf().controller, chosenKey());
        const auto* number = std::get_if<double>(&now);
        value->setText(qt(number != nullptr ? formatNumber(*number, 8) : fieldText(now)));
    };
    const auto listSettings = [variables, variable, setting, showValue] {
        QStringList titles;
        for (const Field field : fieldsForCases(variables[variable->currentIndex()].kind))
            titles << qt(capitalised(std::string(fieldWords(field))));
        setItems(*setting, titles);
        showValue();
    };
    for (const VariableRef ref : variables)
        variable->addItem(qt(document.shownModel().variable(ref).name));
    variable->setCurrentIndex(static_cast<int>(
        std::ranges::find(variables, study.timeCursor().selection().value_or(variables.front())) - variables.begin()));
    listSettings();
    QObject::connect(variable, &QComboBox::activated, dialog, listSettings);
    QObject::connect(setting, &QComboBox::activated, dialog, showValue);
    dialog->run("Change", [&document, index, chosenKey, value] {
        const SettingChange change = parseTypedSetting(chosenKey(), value->text().toStdString());
        document.edit("edit of a case", [&](StudyContent& content) { content.caseAt(index).set(change); });
    });
}

void askForCaseFile(Study& study, QWidget* parent) {
    Warnings warnings;
    FileHashes hashes;
    for (const QString& path : askOpenPaths(parent, "Try a controller as a case", controllerFilter))
        study.document().edit("adding a case", [&](StudyContent& content) {
            addCaseOfFile(content, path.toStdString(), {}, warnings, hashes);
        });
    if (!warnings.empty())
        emit study.caution(qt(joined(warnings, " ")));
}

} // namespace shadowpair::pages
