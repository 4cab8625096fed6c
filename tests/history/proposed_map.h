#pragma once

#include "core/history/tag_proposals.h"

namespace shadowpair::test {

inline TagMap withProposals(const TagSet& tags, const Controller& controller, TagMap map) {
    Progress progress;
    return proposeTags(tags, controller, std::move(map), progress).map;
}

} // namespace shadowpair::test
