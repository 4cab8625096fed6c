// Times `shadowpair-cli` against yardsticks from the same run, and prints the tables of docs/figures.md.

#include "core/controller/text.h"
#include "core/io/controller/controller_file.h"
#include "core/io/historian/historian_file.h"
#include "tests/bench/baseline.h"
#include "tests/bench/report.h"

#include <QCommandLineParser>
#include <QDir>
#include <QThread>
#include <fmt/format.h>

#include <array>

namespace shadowpair::bench {
namespace {

constexpr int paperRows = 288'000;

/// `history` on one wide file, with which the other runs are compared.
struct PlainRun {
    Workload workload;
    std::int64_t rows = 0;
    Cost cost;

    void compare(Report& report, const std::string& name, const Cost& other, const std::string& aim = {}) const {
        report.addRatio(name + " / `history`", other.seconds / cost.seconds, aim);
    }
    Cost addVariant(Report& report, const std::string& name, const Workload& variant, const std::string& aim = {},
                    const QStringList& words = {"history"}) const {
        const Cost other = report.addCommand(name, variant, words);
        compare(report, name, other, aim);
        return other;
    }
};

/// A closed-loop record, compressed at 0.1%, of a controller with an external target that its model on file lacks.
void addSiteRuns(Report& report, const PlainRun& run) {
    const Workload& plain = run.workload;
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
    const Cost replay = report.addCommand("A site's record: replay", site, {"history", "--source=replay"});
    const Cost reconciled = report.addCommand("A site's record: reconciled", site);
    const Cost diagnosed = report.addCommand("A site's record: `diagnose`", site, {"diagnose"});
    report.addRatio("Reconciling / replay", reconciled.seconds / replay.seconds, "at most 3");
    report.addRatio("`diagnose` / replay", diagnosed.seconds / replay.seconds, "at most 10");
    const Workload tenth = firstRows(stemFor("site_tenth"), site, paperRows / 10);
    report.addGrowth("Reconciling, all rows / a tenth", reconciled,
                     report.addCommand("A tenth of it: reconciled", tenth));
    report.addGrowth("`diagnose`, all rows / a tenth", diagnosed,
                     report.addCommand("A tenth of it: `diagnose`", tenth, {"diagnose"}));
}

void addWorkbookRuns(Report& report, const PlainRun& run) {
    const Workload& plain = run.workload;
    const Workload week = firstRowsAsWorkbook(stemFor("week"), plain, 7 * 1440);
    const Cost unzip = report.add("A week as `.xlsx`: `unzip -t`", week, [&] {
        return measureProgram({"unzip", "-t", QString::fromStdString(week.histories.front())});
    });
    report.addRatio("A week as `.xlsx`: `history` / `unzip -t`",
                    report.addCommand("A week as `.xlsx`: `history`", week).seconds / unzip.seconds, "at most 3");
}

void addStoreRuns(Report& report, const PlainRun& run) {
    const Workload& plain = run.workload;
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
    report.addCommand("`history` of the store", store);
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

void addYardsticks(Report& report, const PlainRun& run) {
    const Workload& plain = run.workload;
    const Cost lines = report.add("Counting lines", plain, [&] { return measureWork([&] { rowsOf(plain); }); });
    const Cost baseline = report.add("Baseline", plain, [&] { return measureWork([&] { runBaseline(plain); }); });
    report.addRatio("`history` / baseline", run.cost.seconds / baseline.seconds, "at most 0.15");
    report.addRatio("`history` / counting lines", run.cost.seconds / lines.seconds, "toward 3");
}

void addReviewRuns(Report& report, const PlainRun& run) {
    const Workload& plain = run.workload;
    const Cost incidents = run.addVariant(report, "`incidents`", plain, "at most 3", {"incidents"});
    run.addVariant(report, "`constraints`", plain, "at most 3", {"constraints"});
    run.addVariant(report, "PDF report", plain, "at most 6",
                   {"report", "--output=" + QString::fromStdString(stemFor("report.pdf"))});
    const Workload tenth = firstRows(stemFor("tenth"), plain, run.rows / 10);
    report.addGrowth("All rows / a tenth", run.cost, report.addCommand("A tenth of the rows", tenth));
    report.addGrowth("`incidents`, all rows / a tenth", incidents,
                     report.addCommand("A tenth of the rows: `incidents`", tenth, {"incidents"}));
}

void addCostRuns(Report& report, const PlainRun& run) {
    const Workload& plain = run.workload;
    const Cost oneCase = report.addCommand("`compare`, one case", plain, compareWords(plain, 1));
    report.addRatio("`compare`, ten cases / one",
                    report.addCommand("`compare`, ten cases", plain, compareWords(plain, 10)).seconds / oneCase.seconds,
                    "at most 10");
    run.addVariant(report, "A quarter of the costs zero", withZeroCosts(stemFor("zero_costs"), plain), "at most 5");
    run.addVariant(report, "A new cost in every interval", withChangingCost(stemFor("changing_cost"), plain),
                   "at most 5");
}

void addLayoutRuns(Report& report, const PlainRun& run) {
    const Workload& plain = run.workload;
    const auto inFiles = [&](int files) {
        return inPeriodFiles(stemFor(fmt::format("in_{}_files", files)), plain, run.rows, files);
    };
    const Cost daily = run.addVariant(report, "365 files", inFiles(365), "at most 2");
    report.addGrowth("3,650 files / 365", report.addCommand("3,650 files", inFiles(3650)), daily);
    run.addVariant(report, "A file for each tag, with its changes",
                   inTagFiles(stemFor("tag_changes"), plain, Samples::Changed), "at most 2");
    run.addVariant(report, "A file for each tag, with every row", inTagFiles(stemFor("tag_rows"), plain, Samples::All),
                   "at most 2");
    run.addVariant(report, "Long layout", longWorkload(stemFor("long"), {}, sizeOfFile(plain.histories.front())));
}

void addEditRuns(Report& report, const PlainRun&) {
    const auto incidentsAt = [&](int rate) {
        const Workload edited =
            wideWorkload(stemFor(fmt::format("edits_{}", rate)), {.editRate = static_cast<double>(rate)}, paperRows);
        return report.addCommand(fmt::format("{} times the edits: `incidents`", rate), edited, {"incidents"});
    };
    const Cost fewer = incidentsAt(10);
    report.addGrowth("`incidents`, 100 times the edits / 10 times", incidentsAt(100), fewer);
}

void addLargePlantRuns(Report& report, const PlainRun&) {
    const Workload large = wideWorkload(stemFor("large_plant"), {100, 250}, 14'400);
    const Cost baseline =
        report.add("100 × 250: baseline", large, [&] { return measureWork([&] { runBaseline(large); }); });
    report.addRatio("100 × 250: `history` / baseline",
                    report.addCommand("100 × 250: `history`", large).seconds / baseline.seconds, "at most 0.4");
}

void addLargestModelRuns(Report& report, const PlainRun&) {
    for (const bool dense : {false, true}) {
        const std::string name = dense ? "Dense 500 × 1000: " : "500 × 1000: ";
        const Workload largest = modelAlone(stemFor(dense ? "largest_dense" : "largest"), {500, 1000, dense});
        const Controller model = readController({largest.model}).controller;
        const Cost glpk =
            report.add(name + "GLPK's solve", largest, [&] { return measureWork([&] { solveWithGlpk(model); }); });
        report.addRatio(name + "`explain` / GLPK's solve",
                        report.addCommand(name + "`explain`", largest, {"explain"}).seconds / glpk.seconds,
                        "at most 3");
    }
    const Workload dense = modelAlone(stemFor("dense"), {200, 400, true});
    const Cost explained = report.addCommand("Dense 200 × 400: `explain`", dense, {"explain"});
    for (const QStringList& words : {QStringList{"region"}, QStringList{"sweep", "--ranges"}}) {
        const std::string name = fmt::format("Dense 200 × 400: `{}`", words.join(' ').toStdString());
        report.addRatio(name + " / `explain`", report.addCommand(name, dense, words).seconds / explained.seconds,
                        "at most 20");
    }
}

void addTenfoldRuns(Report& report, const PlainRun& run) {
    const Workload longer = wideWorkload(stemFor("tenfold"), {}, 10 * paperRows);
    report.addGrowth("Ten times the rows / `history`", report.addCommand("Ten times the rows", longer), run.cost);
    const Cost incidents = report.addCommand("`incidents`", run.workload, {"incidents"});
    report.addGrowth("Ten times the rows / `incidents`",
                     report.addCommand("Ten times the rows: `incidents`", longer, {"incidents"}), incidents);
}

struct Group {
    const char* name;
    void (*add)(Report&, const PlainRun&);
    bool takesAnyFile = false; ///< whether it also runs on the user's own files
};

constexpr std::array groups{Group{"baseline", addYardsticks, true}, Group{"review", addReviewRuns, true},
                            Group{"costs", addCostRuns, true},      Group{"store", addStoreRuns, true},
                            Group{"layouts", addLayoutRuns},        Group{"edits", addEditRuns},
                            Group{"large", addLargePlantRuns},      Group{"largest", addLargestModelRuns},
                            Group{"workbook", addWorkbookRuns},     Group{"site", addSiteRuns}};

void runAll(const QStringList& files, const QStringList& only, int repeats, bool tenfold) {
    QDir().mkpath(SHADOWPAIR_WORKLOAD_DIR);
    PlainRun run{files.isEmpty() ? wideWorkload(stemFor("plant"), {}, paperRows)
                                 : Workload{files[0].toStdString(), {files[1].toStdString()}}};
    run.rows = rowsOf(run.workload);
    fmt::print("{}, {}, the quickest of {}\n", counted(run.rows, "row"), counted(QThread::idealThreadCount(), "core"),
               counted(repeats, "run"));
    Report report(repeats);
    run.cost = report.addCommand("`history`", run.workload);
    for (const Group& group : groups)
        if ((files.isEmpty() || group.takesAnyFile) && (only.isEmpty() || only.contains(group.name)))
            group.add(report, run);
    if (tenfold)
        addTenfoldRuns(report, run);
    report.printRatios();
}

void runCommandLine(const QStringList& arguments) {
    if (arguments.value(1) == watchFlag) {
        watchProgram(arguments.mid(2));
        return;
    }
    QStringList names;
    for (const Group& group : groups)
        names << group.name;
    QCommandLineParser parser;
    parser.setApplicationDescription("Times shadowpair-cli, by default on a synthetic plant of 30 x 63.");
    parser.addHelpOption();
    parser.addPositionalArgument("MODEL CSV", "Your own files: one header row, commas, and the time first.",
                                 "[MODEL CSV]");
    parser.addOptions({{"repeats", "Runs of each measurement.", "N", "3"},
                       {"only", "Only this group of runs, which may be repeated: " + names.join(", ") + ".", "GROUP"},
                       {"tenfold", "Also 2,880,000 rows of the synthetic plant, which take 7 GB of disk."}});
    parser.process(arguments);
    const QStringList files = parser.positionalArguments();
    const QStringList only = parser.values("only");
    const int repeats = parser.value("repeats").toInt();
    if (repeats < 1 || (!files.isEmpty() && (files.size() != 2 || parser.isSet("tenfold"))) ||
        !std::ranges::all_of(only, [&](const QString& name) { return names.contains(name); }))
        parser.showHelp(2);
    runAll(files, only, repeats, parser.isSet("tenfold"));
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
