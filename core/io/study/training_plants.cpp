#include "core/io/study/training_plants.h"

#include "core/io/study/script_file.h"
#include "core/io/text/files.h"
#include "core/io/text/json.h"

#include <QDir>

namespace shadowpair {
namespace {

/// Reads a list of x, y, x, y and so on.
std::vector<Flowsheet::Spot> spotsOf(const Json& list) {
    std::vector<Flowsheet::Spot> spots;
    for (std::size_t i = 0; i + 1 < list.items().size(); i += 2)
        spots.push_back({list.items()[i].number(), list.items()[i + 1].number()});
    return spots;
}

std::optional<Flowsheet> flowsheetOf(const Json& root, const Controller& controller) {
    Flowsheet sheet;
    std::size_t readings = 0;
    for (const Json& entry : root.itemsAt("panels")) {
        sheet.panels.push_back({entry.at("title").text(), spotsOf(entry.at("at")).at(0)});
        for (const Json& reading : entry.at("readings").members()) {
            const std::optional<VariableRef> variable = controller.find(reading.key());
            if (!variable)
                return {};
            sheet.panels.back().readings.push_back({*variable, reading.text()});
            ++readings;
        }
    }
    if (readings != controller.variables().size())
        return {};
    for (const Json& entry : root.itemsAt("equipment")) {
        const std::size_t shape = entry.at("shape").choice({"column", "drum", "exchanger", "heater"});
        const std::vector<Flowsheet::Spot> corners = spotsOf(entry.at("box"));
        sheet.equipment.push_back({static_cast<Flowsheet::Shape>(shape), corners.at(0), corners.at(1)});
    }
    for (const Json& entry : root.itemsAt("pipes"))
        sheet.pipes.push_back({spotsOf(entry.at("route")), entry.textOr("name")});
    return sheet;
}

} // namespace

std::optional<TrainingPlant> trainingPlantOf(const Controller& controller) {
    for (const QFileInfo& file : QDir(":/plants").entryInfoList()) {
        const Json root = parseJson(readBytes(file.filePath().toStdString()));
        std::optional<Flowsheet> sheet = flowsheetOf(root, controller);
        if (!sheet)
            continue;
        TrainingPlant plant{std::move(*sheet)};
        try {
            plant.behaviour = scriptOf(root, controller);
            for (const Json& upset : root.itemsAt("upsets"))
                plant.upsets.push_back({upset.at("title").text(), scriptOf(upset, controller)});
        } catch (const InputError&) {
            return {}; // The names are the plant's, but the user has made an FF of an MV, or the reverse.
        }
        return plant;
    }
    return {};
}

} // namespace shadowpair
