#pragma once

// A controller through its revisions.
//
// The first model has every variable that any revision has, so that one history is bound to them all, and one index
// means one variable throughout. A variable that a revision lacks is `absent` from it. An input that is an MV in any
// revision is an MV in all, and absent where it is only a feedforward.

#include "core/controller/field.h"

namespace shadowpair {

/// Returns how many models there are, the first included.
inline int revisionCount(const Controller& model) {
    return 1 + count(model.revisions.all());
}
/// Returns a revision's settings and gains without copying them. Its names may be out of date.
inline const Controller& onFileIn(const Controller& model, int revision) {
    return revision == 0 ? model : model.revisions.all()[revision - 1].controller;
}
/// Returns the model as it stood in a revision, with the first model's names, schedule and revisions.
Controller revisionOf(const Controller& model, int revision);
/// Returns whether the variable is in service by its own flag in any revision.
bool servesInAnyRevision(const Controller& model, VariableRef ref);

/// Gives the model the variables that only `other` has, as absent ones, and returns `other` with the model's variables
/// in their places. Throws InputError if a name is a CV in one and an input in the other.
Controller takeVariablesOf(Controller& model, const Controller& other);
/// Adds a revision, whose variables are matched by name, in place of any other from the same time. Where it has no
/// design intent or no prices at all, it keeps those that were in force before it. Throws InputError.
void addRevision(Controller& model, Revision revision);
void removeRevision(Controller& model, int revision);
/// Carries an edit of the first model to its revisions: its variables, and what no answer of the LP depends on.
void carryToRevisions(const Controller& before, Controller& model);

/// Returns the changes that turn one controller into another with the same variables in the same places. Values,
/// predictions and texts are left as they are.
SettingChanges changesToReach(const Controller& from, const Controller& to);

/// Returns the changes under which `other` runs in place of every revision. The model takes its variables, as in
/// `takeVariablesOf`.
SettingChanges changesToRun(Controller& model, const Controller& other);

/// One thing in which two controllers differ. Their variables are matched by name.
struct ModelDifference {
    enum class What : std::uint8_t { Added, Removed, Kind, Setting, Gain, Interval, Currency };

    What what = What::Setting;
    std::string variable; ///< for a gain, its CV
    std::string input;    ///< only for a gain: its MV or FF
    Field field = Field::Name;
    FieldValue before; ///< for a variable that is added or removed, or whose kind changes, the name of its kind
    FieldValue after;
};

/// Lists the variables first, then their settings, and then the gains. Values and predictions are no part of a design,
/// and are not compared.
std::vector<ModelDifference> differencesBetween(const Controller& before, const Controller& after);

} // namespace shadowpair
