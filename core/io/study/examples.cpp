#include "core/io/study/examples.h"

#include "core/analysis/historian_effects.h"
#include "core/io/controller/controller_file.h"
#include "core/io/historian/historian_file.h"
#include "core/io/study/script_file.h"

#include <fmt/format.h>

#include <QFile>

namespace shadowpair {
namespace {

constexpr Time firstOfMarch2026 = 1'772'323'200'000;

/// The script gives the simulated controller a limit and a gain that the example's model lacks.
LoadedExample mismatchExample(Progress& progress) {
    const Controller model = loadExampleController("mismatch");
    Simulation simulation(model, readScript(":/examples/mismatch_script.json", model), 1);
    simulation.omit(
        conceal(model, {"FC103_REFLX.engineering_high", "AI215_SC95:FC204_DRAW.gain_multiplier"}, true).columns);
    TagSet tags = simulateTags(simulation, model, firstOfMarch2026 + 31 * oneDay,
                               static_cast<int>(4 * oneDay / simulation.step()), progress);
    return {model,
            std::make_shared<const TagSet>(withHistorianEffects(std::move(tags), model, {.percent = 0.1}, progress))};
}

} // namespace

std::vector<Example> builtInExamples() {
    return {
        {"fractionator", "A month on a fractionation unit",
         "Twelve MVs, 25 CVs and a synthetic month with four events to diagnose."},
        {"crude_unit", "Two months on a crude unit",
         "Twenty MVs with prices, and a synthetic review with a clamp that stood throughout.", 61},
        {"stripper", "A shift on a stripper",
         "Three MVs, a design intent and eight synthetic hours that end with a limit given up."},
        {"mismatch", "A model that doesn't match",
         "Four synthetic days, compressed, with a limit and a gain that are not on file."},
        {"paper", "The paper's example", "Two MVs and three CVs: small enough to follow every number."},
        {"sulphur_unit", "Sulphur recovery unit", "Two MVs, with three feedforwards to try what-ifs on."},
        {"rectifier", "Rectifier", "Two MVs between two product qualities."},
        {"shell_fractionator", "Shell fractionator", "The heavy-oil benchmark: three MVs and seven CVs."},
    };
}

Controller loadExampleController(const std::string& name) {
    const std::vector<Example> examples = builtInExamples();
    std::vector<std::string> names(examples.size());
    std::ranges::transform(examples, names.begin(), &Example::name);
    if (std::ranges::count(names, name) == 0)
        throw InputError(
            fmt::format("There is no example {}. There are {}.", inQuotes(name), listed(names, names.size())));
    if (name != "mismatch")
        return readController({":/examples/" + name + ".json"}).controller;
    Controller model = readController({":/examples/fractionator.json"}).controller;
    model.name = "Naphtha fractionation, model out of date (synthetic)";
    return model;
}

LoadedExample loadExample(const std::string& name, Progress& progress) {
    if (name == "mismatch")
        return mismatchExample(progress);
    const std::string stem = ":/examples/" + name;
    LoadedExample example{loadExampleController(name)};
    if (QFile::exists(QString::fromStdString(stem + ".csv")))
        example.tags = std::make_shared<const TagSet>(readTags({stem + ".csv"}, {}, progress));
    if (const std::string script = stem + "_script.json"; QFile::exists(QString::fromStdString(script))) {
        Simulation simulation(example.controller, readScript(script, example.controller), 1);
        const std::vector<Example> examples = builtInExamples();
        const int days = std::ranges::find(examples, name, &Example::name)->days;
        const auto intervals = static_cast<int>(days * oneDay / simulation.step());
        example.tags = std::make_shared<const TagSet>(
            simulateTags(simulation, example.controller, firstOfMarch2026, intervals, progress));
    }
    return example;
}

} // namespace shadowpair
