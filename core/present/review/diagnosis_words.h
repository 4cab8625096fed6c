#pragma once

// A diagnosis in words and tables. The scenario is the one that was diagnosed.

#include "core/analysis/diagnosis.h"
#include "core/present/common/table.h"

namespace shadowpair {

/// The name that JSON uses, such as "external_target".
std::string_view suspectKindName(SuspectKind kind);

struct SuspectWords {
    std::string title;  ///< a few words, such as "Reflux: a high limit of 52 t/h"
    std::string text;   ///< whole sentences
    std::string xTitle; ///< of the evidence's plot; empty if that runs over time
    std::string yTitle;
};

SuspectWords suspectWords(const InferredSetting& suspect, const Scenario& scenario);
/// A curve's name in the legend.
std::string curveName(const EvidenceCurve& curve, const Controller& model);
present::Table suspectTable(std::span<const Suspect> suspects, const Scenario& scenario);

/// Says how far the model fits, and how far it would with the suspects' settings.
std::string diagnosisVerdict(const Diagnosis& diagnosis);
/// What the user should know of a reconciled history: that its labels are estimates, and which settings were inferred.
Warnings reconciliationWarnings(const Scenario& scenario);
/// Says what could not be tested, and what is left unexplained.
Warnings diagnosisNotes(const Diagnosis& diagnosis, const Controller& model);

} // namespace shadowpair
