#pragma once

// The lessons that this user has finished, which are kept with the window's settings.

#include <QString>

#include <optional>

namespace shadowpair::lessons {

struct Score {
    int right = 0;
    int questions = 0;
};

/// Returns the score of the last time that the lesson in this file was finished.
std::optional<Score> scoreOf(const QString& path);
void keepScore(const QString& path, Score score);
void forgetScores();

} // namespace shadowpair::lessons
