#include "app/cli/commands/commands.h"

#include "app/cli/support/inputs.h"
#include "app/cli/support/text_output.h"
#include "core/io/controller/controller_file.h"
#include "core/present/explore/repair_words.h"

#include <fmt/format.h>

namespace shadowpair::cli {
namespace {

Json changesJson(const GainRepair& repair, const Controller& before) {
    Json changes = Json::list();
    for (int cv = 0; cv < count(before.cvs); ++cv)
        for (int mv = 0; mv < count(before.mvs); ++mv)
            if (repair.changes(cv, mv) != 0)
                changes.add(Json::object({{"cv", before.cvs[cv].name},
                                          {"mv", before.mvs[mv].name},
                                          {"from", before.gains(cv, mv)},
                                          {"to", repair.gains(cv, mv)}}));
    return changes;
}

class RepairCommand : public Command {
public:
    CommandHelp help() const override {
        return {"repair", "Round gains so that no two MVs and CVs are nearly collinear",
                "plant.json --rga 9 -o repaired.json"};
    }

    void declare(Arguments& arguments) override {
        arguments.text("MODEL", "FILE", m_model,
                       "A controller (.json, .xlsx, .ccf), gains (.mdl, .csv) or a study (.shadowpair)",
                       Need::Required);
        arguments.text("--variables", "FILE", m_variables, "Limits and typical moves for MODEL");
        arguments.text("--encoding", "NAME", m_encoding, "The encoding of text files, such as gbk or utf-16le");
        arguments.number("--rga", "T", m_threshold, leastRepairThreshold, mostRepairThreshold,
                         "The largest relative gain to leave; by default 9");
        arguments.text("-o,--output", "OUT", m_output, "The controller to write: .json or .xlsx", Need::Required);
    }

    Answer run(const Console& /*console*/, Warnings& warnings) override {
        std::vector inputs{m_model, m_variables};
        std::erase(inputs, std::string());
        checkControllerOutput(m_output, inputs);
        LoadedStudy loaded = readModel(m_model, m_variables, m_encoding);
        Controller& controller = loaded.content.controller;
        append(warnings, loaded.warnings);
        const GainRepair repair = repairGains(controller, m_threshold.value_or(usualRepairThreshold));
        if (repair.blocksBefore == 0 && repair.changed > 0)
            warnings.emplace_back("No block was above that relative gain, so the model needed no repair.");
        const Json changes = changesJson(repair, controller);
        controller.gains = repair.gains;
        writeController(controller, m_output);
        return {Json::object({{"output", m_output},
                              {"rga", repair.threshold},
                              {"blocks_before", repair.blocksBefore},
                              {"blocks_after", repair.blocksAfter},
                              {"largest_change", repair.largestChange},
                              {"bound", repair.bound()},
                              {"changes", changes}}),
                fmt::format("Wrote {}. {}\n", printable(m_output), repairWords(repair))};
    }

private:
    std::string m_model;
    std::string m_variables;
    std::string m_encoding;
    std::optional<double> m_threshold;
    std::string m_output;
};

} // namespace

std::unique_ptr<Command> repairCommand() {
    return std::make_unique<RepairCommand>();
}

} // namespace shadowpair::cli
