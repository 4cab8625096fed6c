#pragma once

// What a lesson's names and times come to in the open study. Each function throws InputError.

#include "core/io/study/lesson_file.h"
#include "core/present/explore/quiz.h"
#include "ui/pages/matrix_views.h"
#include "ui/study/study.h"

namespace shadowpair::lessons {

Moment momentOf(const Stage& stage, const Study& study);
std::optional<MatrixKind> matrixOf(const Stage& stage);
/// Replaces each tag in braces by the name that the window has for that variable.
std::string withShownNames(const std::string& text, const StudyDocument& document);
Quiz quizOf(const LessonStep& step, const Study& study);

} // namespace shadowpair::lessons
