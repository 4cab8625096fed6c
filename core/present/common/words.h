#pragma once

// The phrases that sentences and tables are made of.

#include "core/history/events.h"
#include "core/history/snapshot.h"

namespace shadowpair {

/// Returns the text with its first letter in upper case, if that is one of a to z.
std::string capitalised(std::string text);

/// Returns what a variable is called in the plant: its description, or else its name.
const std::string& plantName(const Controller& model, VariableRef ref);

/// Words a cost, which is an objective times hours, to three digits: "$30,100" for a currency of "$/h" or "$/d",
/// "30,100 EUR" for "EUR/h", and the bare number if the currency names no time.
std::string moneyWords(double cost, std::string_view currency);
/// Returns the unit that `moneyWords` leaves unsaid, such as "objective × h". It is empty if the figures are money.
std::string moneyUnit(std::string_view currency);
/// Returns a cost as the number that `moneyWords` writes, for an axis or a workbook.
double moneyAmount(double cost, std::string_view currency);
/// Returns the unit of that number, such as "$" or "objective × h".
std::string amountUnit(std::string_view currency);
/// Says what giving up a limit takes, such as "rank 10" or "penalty 250 $/h per kPa".
std::string standingWords(const Controller& controller, VariableRef variable, Side side);
/// Returns the unit of a cost or a shadow price: "$ per psi", "per psi" or "per unit".
std::string priceUnit(const Controller& controller, VariableRef variable);
/// Returns such as "45 min", "3.5 h", "72 h" or "12 days".
std::string hoursWords(double hours);
/// Returns "▲ 2.1 MBPD", "▼ 0.4" or "no move", or nothing if the move is unknown.
std::string moveWords(double move, std::string_view unit);

enum class Tense : std::uint8_t { Present, Past, Infinitive };

/// Says what an MV with this label does, such as "holds Column dP at its high limit" or "is out of service".
std::string labelWords(Label label, const Controller& controller, Tense tense = Tense::Present);
/// Returns such as "at high limit" or "given up, low".
std::string_view cvStateWords(CvState state);
/// Returns "first choice", "next best", "costless" or "opposing".
std::string_view preferenceWords(Preference preference);
/// Returns such as "optimal", "2 limits given up" or "controller off".
std::string statusWords(const Snapshot& snapshot);
/// Returns "the first model", or such as "revision june.json".
std::string revisionWords(const Controller& model, int revision);
/// Returns such as "Reflux high limit lowered from 42 to 38".
std::string eventWords(const Event& event, const Controller& controller);

} // namespace shadowpair
