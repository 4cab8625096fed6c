#include "ui/lessons/playing/scores.h"

#include <QSettings>

namespace shadowpair::lessons {
namespace {

/// A path can't be a key, since its slashes would make groups. So one map holds all the scores.
constexpr auto scoresKey = "lessonScores";

} // namespace

std::optional<Score> scoreOf(const QString& path) {
    const QVariantList kept = QSettings().value(scoresKey).toMap().value(path).toList();
    return kept.size() == 2 ? std::optional(Score{kept[0].toInt(), kept[1].toInt()}) : std::nullopt;
}

void keepScore(const QString& path, Score score) {
    QSettings settings;
    QVariantMap scores = settings.value(scoresKey).toMap();
    scores[path] = QVariantList{score.right, score.questions};
    settings.setValue(scoresKey, scores);
}

void forgetScores() {
    QSettings().remove(scoresKey);
}

} // namespace shadowpair::lessons
