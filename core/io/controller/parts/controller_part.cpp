#include "core/io/controller/parts/controller_part.h"

#include "core/io/controller/parts/site_entries.h"

namespace shadowpair::controller_files {

ControllerPart wholePart(const Controller& controller, const std::string& file) {
    ControllerPart part{.file = file,
                        .name = controller.name,
                        .notes = controller.notes,
                        .currency = controller.currency,
                        .intervalSeconds = controller.intervalSeconds};
    const auto inputs = controller.inputs();
    GivenGains& gains = part.gains.emplace(GivenGains{{}, {}, Matrix(count(controller.cvs), count(inputs)), true});
    for (const VariableRef ref : controller.variables()) {
        GivenVariable given{controller.variable(ref).name, ref.kind, {file}};
        (ref.kind == Kind::Cv ? gains.rows : gains.columns).push_back(given);
        for (const Field field : fieldsOf(ref.kind))
            if (field != Field::Name)
                given.settings.push_back({field, getField(controller, ref, field), {file}});
        part.variables.push_back(std::move(given));
    }
    for (int cv = 0; cv < count(controller.cvs); ++cv)
        for (int input = 0; input < count(inputs); ++input)
            gains.values(cv, input) = controller.gain(cv, inputs[input]);
    part.switchedOff = {switchedOffInForce(controller), {file}};
    part.schedule = entriesOf(controller.schedule, controller);
    for (ScheduleEntry& entry : *part.schedule)
        entry.where = {file};
    return part;
}

} // namespace shadowpair::controller_files
