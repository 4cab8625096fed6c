#include "app/cli/commands/commands.h"

#include "app/cli/support/inputs.h"
#include "core/io/controller/controller_file.h"
#include "core/io/historian/tag_map_file.h"
#include "core/io/text/files.h"

#include <fmt/format.h>

namespace shadowpair::cli {
namespace {

class ConvertCommand : public Command {
public:
    CommandHelp help() const override {
        return {"convert", "Make one controller file from sources of gains and settings",
                "plant.mdl variables.csv -o plant.json"};
    }

    void declare(Arguments& arguments) override {
        arguments.texts("IN", "FILE", m_inputs, "Any of .json, .xlsx, .mdl, .ccf and tables, in any order",
                        Need::Required);
        arguments.text("-o,--output", "FILE", m_output, "The controller to write: .json or .xlsx", Need::Required);
        arguments.text("--write-tags", "MAP.json", m_tagMap, "Also write the plant tags of a .ccf as a tag map");
        arguments.text("--encoding", "NAME", m_encoding, "The encoding of text files, such as gbk or utf-16le");
        m_settings.declare(arguments);
    }

    Answer run(const Console& /*console*/, Warnings& warnings) override {
        checkControllerOutput(m_output, m_inputs);
        if (!m_tagMap.empty() && sameFile(m_tagMap, m_output))
            throw UsageError("The controller and the tag map need a file each.");
        refuseToOverwrite(m_tagMap, m_inputs);
        LoadedController loaded = readController(m_inputs, m_encoding);
        append(warnings, loaded.warnings);
        Controller& controller = loaded.controller;
        m_settings.applyTo(controller);
        if (const auto fault = whyValuesAreNeeded(controller, loaded.withoutValue))
            warnings.push_back(*fault + " The file has 0 there: set them, or use it with a history.");
        if (!m_tagMap.empty() && loaded.connections.tags.empty())
            throw InputError({"--write-tags"}, "The inputs name no plant tags. Only a .ccf does.");
        writeController(controller, m_output);
        if (!m_tagMap.empty())
            writeAtomically(m_tagMap, tagMapJson({{}, loaded.connections}));
        const int mvs = count(controller.mvs);
        const int ffs = count(controller.ffs);
        const int cvs = count(controller.cvs);
        return {Json::object({{"output", m_output}, {"mvs", mvs}, {"ffs", ffs}, {"cvs", cvs}}),
                fmt::format("Wrote {}: {}, {} and {}.\n", m_output, counted(mvs, "MV"), counted(ffs, "FF"),
                            counted(cvs, "CV"))};
    }

private:
    std::vector<std::string> m_inputs;
    std::string m_output;
    std::string m_encoding;
    std::string m_tagMap;
    SettingInputs m_settings;
};

} // namespace

std::unique_ptr<Command> convertCommand() {
    return std::make_unique<ConvertCommand>();
}

} // namespace shadowpair::cli
