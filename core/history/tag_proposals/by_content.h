#pragma once

#include "core/history/tag_proposals.h"

namespace shadowpair::history {

/// Adds the proposals that the numbers support, for the tags and signals that the `known` matches leave over.
void proposeByContent(const TagSet& tags, const Controller& controller, Matches known, Proposals& proposals,
                      Progress& progress);

} // namespace shadowpair::history
