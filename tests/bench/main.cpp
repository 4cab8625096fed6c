// Times `shadowpair-cli history` against yardsticks from the same run, and prints the tables of docs/figures.md.

#include "core/controller/text.h"
#include "core/io/controller/controller_file.h"
#include "core/io/historian/historian_file.h"
#include "tests/bench/baseline.h"
#include "tests/bench/measure.h"

#include <QCommandLineParser>
#include <QDir>
#include <QThread>
#include <fmt/format.h>

#include <cmath>

namespace shadowpair::bench {
namespace {

constexpr int paperMvs = 30;
constexpr int paperCvs = 63;
constexpr int paperRows = 288'000;

std::string stemFor(const std::string& name) {
    return SHADOWPAIR_WORKLOAD_DIR "/" + name;
}

std::string figure(double value, int decimals) {
    return std::isnan(value) ? "" : fmt::format("{:.{}f}", value, decimals);
}

QString cliPath() {
    return QCoreApplication::applicationDirPath() + "/shadowpair-cli";
}

class Report {
public:
    explicit Report(int repeats) : m_repeats(repeats) {
        fmt::print("\n| Run | File, MB | Seconds | CPU seconds | Peak memory, MB |\n|---|--:|--:|--:|--:|\n");
    }

    /// The quickest of the repeats, which is the least disturbed, with the highest peak of any.
    Cost add(const std::string& name, const Workload& workload, const std::function<Cost()>& measure) const {
        Cost best = measure();
        for (int repeat = 1; repeat < m_repeats; ++repeat) {
            const Cost cost = measure();
            const double peak = std::max(best.peakMegabytes, cost.peakMegabytes);
            best = cost.seconds < best.seconds ? cost : best;
            best.peakMegabytes = peak;
        }
        fmt::print("| {} | {} | {} | {} | {} |\n", name, sizeOfFile(workload.histories.front()) / 1'000'000,
                   figure(best.seconds, 2), figure(best.cpuSeconds, 2), figure(best.peakMegabytes, 0));
        static_cast<void>(std::fflush(stdout));
        return best;
    }

    Cost addHistory(const std::string& name, const Workload& workload, const QStringList& words = {"history"}) const {
        QStringList command = QStringList(cliPath()) << words << QString::fromStdString(workload.model);
        for (const std::string& path : workload.histories)
            command << QString::fromStdString(path);
        return add(name, workload, [&] { return measureProgram(command); });
    }

    void addRatio(const std::string& name, double ratio, const std::string& aim = {}) {
        m_ratios += fmt::format("| {} | {} | {} |\n", name, figure(ratio, 2), aim);
    }
    void addGrowth(const std::string& name, const Cost& larger, const Cost& smaller) {
        addRatio(name + ": time", larger.seconds / smaller.seconds, "at most 10");
        addRatio(name + ": memory", larger.peakMegabytes / smaller.peakMegabytes, "at most 10");
    }
    void printRatios() const { fmt::print("\n| Ratio | Measured | Aim |\n|---|--:|---|\n{}\n", m_ratios); }

private:
    int m_repeats;
    std::string m_ratios;
};

/// A run of `history` that is compared with the plain one.
struct Variant {
    std::string name;
    Workload workload;
    std::string aim;
};

/// A closed-loop record, compressed at 0.1%, of a controller with an external target that its model on file lacks.
void addSiteRuns(Report& report, const Workload& plain) {
    const Workload site{stemFor("site.json"), {stemFor("site.csv")}};
    if (sizeOfFile(site.histories.front()) == 0) {
        Controller real = readController({plain.model}).controller;
        real.mvs.front().site.externalTarget = real.mvs.front().value;
        writeController(real, stemFor("site_real.json"));
        const auto text = QString::fromStdString;
        fmt::print(stderr, "Writing {}\n", site.histories.front());
        measureProgram({cliPath(), "simulate", text(stemFor("site_real.json")), "-o", text(site.histories.front()),
                        "--days", "200", "--start", "2026-01-01", "--compress", "0.1", "--no-status", "--hide",
                        text(real.mvs.front().name + ".external_target"), "--model-out", text(site.model)});
    }
    const Cost replay = report.addHistory("A site's record: replay", site, {"history", "--source=replay"});
    const Cost reconciled = report.addHistory("A site's record: reconciled", site);
    const Cost diagnosed = report.addHistory("A site's record: `diagnose`", site, {"diagnose"});
    report.addRatio("Reconciling / replay", reconciled.seconds / replay.seconds, "at most 3");
    report.addRatio("`diagnose` / replay", diagnosed.seconds / replay.seconds, "at most 10");
    const Workload tenth = firstRows(stemFor("site_tenth"), site, paperRows / 10);
    report.addGrowth("Reconciling, all rows / a tenth", reconciled,
                     report.addHistory("A tenth of it: reconciled", tenth));
    report.addGrowth("`diagnose`, all rows / a tenth", diagnosed,
                     report.addHistory("A tenth of it: `diagnose`", tenth, {"diagnose"}));
}

void addLargePlantRuns(Report& report) {
    const Workload large = wideWorkload(stemFor("large_plant"), 100, 250, 14'400);
    const Cost baseline =
        report.add("100 × 250: baseline", large, [&] { return measureWork([&] { runBaseline(large); }); });
    report.addRatio("100 × 250: `history` / baseline",
                    report.addHistory("100 × 250: `history`", large).seconds / baseline.seconds, "at most 0.75");
}

void addWorkbookRuns(Report& report, const Workload& plain) {
    const Workload week = firstRowsAsWorkbook(stemFor("week"), plain, 7 * 1440);
    const Cost unzip = report.add("A week as `.xlsx`: `unzip -t`", week, [&] {
        return measureProgram({"unzip", "-t", QString::fromStdString(week.histories.front())});
    });
    report.addRatio("A week as `.xlsx`: `history` / `unzip -t`",
                    report.addHistory("A week as `.xlsx`: `history`", week).seconds / unzip.seconds, "at most 3");
}

void addStoreRuns(Report& report, const Workload& plain) {
    const Workload store = asStore(stemFor("plain"), plain);
    const auto opening = [&](const std::string& name, const Workload& workload) {
        Progress progress;
        return report.add(name, workload,
                          [&] { return measureWork([&] { readTags(workload.histories, {}, progress); }); });
    };
    const Cost file = opening("Opening the CSV file", plain);
    report.addRatio("Opening a store / the CSV file", opening("Opening it as a store", store).seconds / file.seconds,
                    "at most 0.5");
    report.addRatio("A store's size / the CSV file's",
                    static_cast<double>(sizeOfFile(store.histories.front())) /
                        static_cast<double>(sizeOfFile(plain.histories.front())),
                    "at most 0.25");
    report.addHistory("`history` of the store", store);
}

/// Each case halves the cost of another MV.
QStringList compareWords(const Workload& workload, int cases) {
    const Controller model = readController({workload.model}).controller;
    QStringList words{"compare"};
    for (int number = 0; number < cases; ++number) {
        const Mv& mv = model.mvs[number % model.mvs.size()];
        words << QString("--case=%1").arg(number)
              << QString::fromStdString(fmt::format("--set={}.cost={}", mv.name, mv.cost / 2));
    }
    return words;
}

void runAll(const QStringList& files, int repeats, bool tenfold) {
    QDir().mkpath(SHADOWPAIR_WORKLOAD_DIR);
    const Workload plain = files.isEmpty() ? wideWorkload(stemFor("plant"), paperMvs, paperCvs, paperRows)
                                           : Workload{files[0].toStdString(), {files[1].toStdString()}};
    std::int64_t rows = 0;
    const auto countRows = [&] {
        rows = -1;
        forEachLine(plain.histories.front(), [&](std::string_view) { ++rows; });
    };
    countRows();
    std::vector<Variant> variants{
        {"A quarter of the costs zero", withZeroCosts(stemFor("zero_costs"), plain), "at most 5"},
        {"A new cost in every interval", withChangingCost(stemFor("changing_cost"), plain), "at most 5"}};
    if (files.isEmpty()) {
        variants.push_back(
            {"Long layout", longWorkload(stemFor("long"), paperMvs, paperCvs, sizeOfFile(plain.histories.front()))});
    }
    const Workload tenth = firstRows(stemFor("tenth"), plain, rows / 10);
    const Workload longer = tenfold ? wideWorkload(stemFor("tenfold"), paperMvs, paperCvs, 10 * paperRows) : Workload();

    fmt::print("{}, {}, the quickest of {}\n", counted(rows, "row"), counted(QThread::idealThreadCount(), "core"),
               counted(repeats, "run"));
    Report report(repeats);
    std::int64_t optimal = 0;
    const Cost lines = report.add("Counting lines", plain, [&] { return measureWork(countRows); });
    const Cost baseline =
        report.add("Baseline", plain, [&] { return measureWork([&] { optimal = runBaseline(plain); }); });
    const Cost history = report.addHistory("`history`", plain);
    report.addRatio("`history` / baseline", history.seconds / baseline.seconds, "at most 0.17");
    report.addRatio("`history` / counting lines", history.seconds / lines.seconds, "toward 3");
    const Cost incidents = report.addHistory("`incidents`", plain, {"incidents"});
    report.addRatio("`incidents` / `history`", incidents.seconds / history.seconds, "at most 5");
    const Cost constraints = report.addHistory("`constraints`", plain, {"constraints"});
    report.addRatio("`constraints` / `history`", constraints.seconds / history.seconds, "at most 3");
    const Cost oneCase = report.addHistory("`compare`, one case", plain, compareWords(plain, 1));
    report.addRatio("`compare`, ten cases / one",
                    report.addHistory("`compare`, ten cases", plain, compareWords(plain, 10)).seconds / oneCase.seconds,
                    "at most 10");
    const QStringList pdf{"report", "--output=" + QString::fromStdString(stemFor("report.pdf"))};
    report.addRatio("PDF report / `history`", report.addHistory("PDF report", plain, pdf).seconds / history.seconds,
                    "at most 1.5");
    for (const Variant& variant : variants)
        report.addRatio(variant.name + " / `history`",
                        report.addHistory(variant.name, variant.workload).seconds / history.seconds, variant.aim);
    report.addGrowth("All rows / a tenth", history, report.addHistory("A tenth of the rows", tenth));
    report.addGrowth("`incidents`, all rows / a tenth", incidents,
                     report.addHistory("A tenth of the rows: `incidents`", tenth, {"incidents"}));
    if (tenfold) {
        report.addGrowth("Ten times the rows / `history`", report.addHistory("Ten times the rows", longer), history);
        report.addGrowth("Ten times the rows / `incidents`",
                         report.addHistory("Ten times the rows: `incidents`", longer, {"incidents"}), incidents);
    }
    addStoreRuns(report, plain);
    if (files.isEmpty()) {
        addLargePlantRuns(report);
        addWorkbookRuns(report, plain);
        addSiteRuns(report, plain);
    }
    report.printRatios();
    fmt::print("The baseline found an optimum in {}.\n", counted(optimal, "interval"));
}

void runCommandLine(const QStringList& arguments) {
    if (arguments.value(1) == watchFlag) {
        watchProgram(arguments.mid(2));
        return;
    }
    QCommandLineParser parser;
    parser.setApplicationDescription("Times shadowpair-cli history, by default on a synthetic plant of 30 x 63.");
    parser.addHelpOption();
    parser.addPositionalArgument("MODEL CSV", "Your own files: one header row, commas, and the time first.",
                                 "[MODEL CSV]");
    parser.addOptions({{"repeats", "Runs of each measurement.", "N", "3"},
                       {"tenfold", "Also 2,880,000 rows of the synthetic plant, which take 6.5 GB of disk."}});
    parser.process(arguments);
    const QStringList files = parser.positionalArguments();
    const int repeats = parser.value("repeats").toInt();
    if (repeats < 1 || (!files.isEmpty() && (files.size() != 2 || parser.isSet("tenfold"))))
        parser.showHelp(2);
    runAll(files, repeats, parser.isSet("tenfold"));
}

} // namespace
} // namespace shadowpair::bench

int main(int argc, char** argv) try {
    const QCoreApplication application(argc, argv);
    shadowpair::bench::runCommandLine(QCoreApplication::arguments());
    return 0;
} catch (const std::exception& error) {
    static_cast<void>(std::fputs(error.what(), stderr));
    static_cast<void>(std::fputc('\n', stderr));
    return 1;
}
