#pragma once

#include "app/cli/support/command.h"

#include <array>

namespace shadowpair::cli {

std::unique_ptr<Command> explainCommand();
std::unique_ptr<Command> historyCommand();
std::unique_ptr<Command> incidentsCommand();
std::unique_ptr<Command> constraintsCommand();
std::unique_ptr<Command> kpiCommand();
std::unique_ptr<Command> compareCommand();
std::unique_ptr<Command> diffCommand();
std::unique_ptr<Command> diagnoseCommand();
std::unique_ptr<Command> convertCommand();
std::unique_ptr<Command> inspectCommand();
std::unique_ptr<Command> collectCommand();
std::unique_ptr<Command> regionCommand();
std::unique_ptr<Command> sweepCommand();
std::unique_ptr<Command> whyCommand();
std::unique_ptr<Command> checkCommand();
std::unique_ptr<Command> repairCommand();
std::unique_ptr<Command> simulateCommand();
std::unique_ptr<Command> reportCommand();

/// In the order of the help.
inline constexpr std::array allCommands{
    explainCommand, historyCommand,  incidentsCommand, constraintsCommand, kpiCommand,      compareCommand,
    diffCommand,    diagnoseCommand, convertCommand,   inspectCommand,     collectCommand,  regionCommand,
    sweepCommand,   whyCommand,      checkCommand,     repairCommand,      simulateCommand, reportCommand};

} // namespace shadowpair::cli
