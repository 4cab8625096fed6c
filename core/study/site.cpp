#include "core/study/site.h"

#include "core/study/evaluation.h"

#include <QDir>
#include <QFileInfo>
#include <fmt/format.h>

namespace shadowpair {
namespace {

bool isFolderPath(const std::string& path) {
    return QFileInfo(QString::fromStdString(path)).isDir();
}

void addKpis(LoadedStudy study, ControllerSummary& summary, Progress& progress) {
    if (const auto moved = movedFilesOf(study.data); !moved.empty())
        throw InputError({summary.path}, fmt::format("Its history {} is not there.", moved.front()));
    if (study.data.empty())
        throw InputError({summary.path}, "The study has no history.");
    loadHistory(study, Hashing::IfLinked, progress);
    summary.warnings = study.warnings;
    study.content.clearWhatIf();
    const Review review = evaluate(study.content, study.data, progress).review;
    const History& history = *review.actual->scenario.history;
    summary.valuation = valuationOf(review.actual->scenario);
    summary.clock = history.clock;
    const Period recent{history.intervalAt(history.time(history.size() - 1) - recentDays * oneDay) + 1, history.size()};
    std::vector<Period> periods = calendarPeriods(history, recent, Calendar::Day);
    periods.push_back(recent);
    summary.days = kpisOf(review, study.content.controller, findIncidents(review, recent, progress), periods, progress);
    summary.recent = summary.days.back();
    summary.days.pop_back();
}

} // namespace

bool isSite(const std::vector<std::string>& paths) {
    const auto folders = std::ranges::count_if(paths, isFolderPath);
    const auto studies = std::ranges::count_if(paths, isStudyPath);
    return folders + studies >= std::ssize(paths) && (folders > 0 || studies > 1);
}

std::vector<std::string> studiesAmong(const std::vector<std::string>& paths) {
    std::vector<std::string> studies;
    for (const std::string& path : paths) {
        if (!isFolderPath(path)) {
            studies.push_back(path);
            continue;
        }
        const QFileInfoList files =
            QDir(QString::fromStdString(path)).entryInfoList({"*.shadowpair"}, QDir::Files, QDir::Name);
        if (files.isEmpty())
            throw InputError({path}, "The folder has no studies, whose names end in .shadowpair.");
        for (const QFileInfo& file : files)
            studies.push_back(file.filePath().toStdString());
    }
    return studies;
}

std::string nameOfController(const Controller& controller, const std::string& path) {
    return controller.name.empty() ? QFileInfo(QString::fromStdString(path)).completeBaseName().toStdString()
                                   : controller.name;
}

ControllerSummary summariseStudy(const std::string& path, Progress& progress) {
    ControllerSummary summary{path, nameOfController({}, path)};
    try {
        LoadedStudy study = loadStudyFile(path);
        summary.name = nameOfController(study.content.controller, path);
        summary.currency = study.content.controller.currency;
        addKpis(std::move(study), summary, progress);
    } catch (const InputError& error) {
        summary.problem = error.asWarning();
    }
    return summary;
}

void sortWorstFirst(std::vector<ControllerSummary>& summaries) {
    constexpr double poorServiceFactor = 90;
    std::set<std::pair<std::string, Valuation>> moneys;
    for (const ControllerSummary& summary : summaries)
        if (!summary.days.empty())
            moneys.emplace(summary.recent.loss ? summary.currency : "", summary.valuation);
    const bool byMoney = moneys.size() == 1 && !moneys.begin()->first.empty();
    std::ranges::stable_sort(summaries, std::greater(), [&](const ControllerSummary& summary) {
        const Kpis& kpis = summary.recent;
        // An incident's clamp is often a tighter limit too, so the two figures don't add up.
        const double loss = byMoney ? std::max(kpis.loss.value_or(0), kpis.tighterCost.value_or(0)) : 0;
        return std::tuple(!summary.problem.empty(), !summary.days.empty(), kpis.serviceFactor < poorServiceFactor, loss,
                          -std::fmax(kpis.utilisation, 0));
    });
}

} // namespace shadowpair
