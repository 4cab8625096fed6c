#include "ui/lessons/playing/staging.h"

#include "ui/common/qt_text.h"
#include "ui/study/time_edit.h"

namespace shadowpair::lessons {

Moment momentOf(const Stage& stage, const Study& study) {
    Moment moment;
    if (const History* history = study.results().history())
        moment.interval =
            stage.at.empty() ? history->size() - 1 : intervalAtTyped(study.document(), study.results(), qt(stage.at));
    for (const std::string& setting : stage.set)
        moment.whatIf.set(parseChange(study.document().model(), setting));
    return moment;
}

std::optional<MatrixKind> matrixOf(const Stage& stage) {
    if (stage.matrix.empty())
        return {};
    std::vector<std::string> names;
    for (int kind = 0; kind < matrixKindCount; ++kind)
        if (names.emplace_back(titleOf(static_cast<MatrixKind>(kind)).name.toStdString()) == stage.matrix)
            return static_cast<MatrixKind>(kind);
    throw InputError("There is no matrix " + inQuotes(stage.matrix) + ". There are " + listed(names, names.size()) +
                     ".");
}

std::string withShownNames(const std::string& text, const StudyDocument& document) {
    QString shown = qt(text);
    for (const VariableRef ref : document.model().variables())
        shown.replace(qt("{" + document.model().variable(ref).name + "}"),
                      qt(document.shownModel().variable(ref).name));
    return shown.toStdString();
}

Quiz quizOf(const LessonStep& step, const Study& study) {
    const StudyDocument& document = study.document();
    if (step.hasOwnOptions()) {
        Quiz quiz = ownQuiz(step.right, step.wrong);
        for (Quiz::Option& option : quiz.options)
            option.text = withShownNames(option.text, document);
        return quiz;
    }
    const Review* review = study.results().review();
    Scenario scenario = study.results().scenario();
    scenario.model = document.shownModel();
    return makeQuiz(step.topic, step.about.empty() ? VariableRef() : requireVariable(document.model(), step.about),
                    scenario, review != nullptr ? std::span(review->edits) : std::span<const Event>(),
                    momentOf(step.stage, study), momentOf(step.reveal, study));
}

} // namespace shadowpair::lessons
