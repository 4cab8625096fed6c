#include "app/cli/commands/commands.h"

#include "app/cli/support/inputs.h"
#include "app/cli/support/text_output.h"
#include "core/present/explore/case_tables.h"

namespace shadowpair::cli {
namespace {

Json differenceJson(const ModelDifference& difference) {
    constexpr std::array kinds{"added", "removed", "kind", "setting", "gain", "setting", "setting"};
    const auto valueJson = [](const FieldValue& value) {
        return std::visit(
            []<typename T>(const T& held) {
                if constexpr (std::is_same_v<T, std::monostate>)
                    return Json();
                else if constexpr (std::is_same_v<T, std::vector<std::string>>)
                    return Json::list(held);
                else
                    return Json(held);
            },
            value);
    };
    return Json::object({{"kind", kinds[static_cast<std::size_t>(difference.what)]},
                         {"name", differenceName(difference)},
                         {"before", valueJson(difference.before)},
                         {"after", valueJson(difference.after)}});
}

class DiffCommand : public Command {
public:
    CommandHelp help() const override {
        return {"diff", "List what differs between two controllers", "march.json june.json"};
    }

    void declare(Arguments& arguments) override {
        arguments.text("A", "FILE", m_before, "A controller, or a study, whose last revision is taken", Need::Required);
        arguments.text("B", "FILE", m_after, "Another. A file of only gains, or only settings, takes the rest from A",
                       Need::Required);
        arguments.text("--encoding", "NAME", m_encoding, "The encoding of text files, such as gbk or utf-16le");
    }

    Answer run(const Console&, Warnings& warnings) override {
        const auto lastRevisionIn = [&](const std::string& path) {
            const LoadedStudy study = readModel(path, {}, m_encoding);
            append(warnings, study.warnings);
            return revisionOf(study.content.controller, revisionCount(study.content.controller) - 1);
        };
        const Controller before = lastRevisionIn(m_before);
        FileHashes hashes;
        const Controller after = isStudyPath(m_after)
                                     ? lastRevisionIn(m_after)
                                     : loadRevisedController(m_after, m_encoding, before, warnings, hashes);
        const std::vector<ModelDifference> differences = differencesBetween(before, after);
        Json list = Json::list();
        for (const ModelDifference& difference : differences)
            list.add(differenceJson(difference));
        return {Json::object({{"differences", list}}),
                differencesVerdict(differences) + "\n" + alignedTable("", differencesTable(differences))};
    }

private:
    std::string m_before;
    std::string m_after;
    std::string m_encoding;
};

} // namespace

std::unique_ptr<Command> diffCommand() {
    return std::make_unique<DiffCommand>();
}

} // namespace shadowpair::cli
