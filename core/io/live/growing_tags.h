#pragma once

#include "core/history/tag_set.h"

#include <optional>

namespace shadowpair {

/// All the rows that have been read so far, from batches that may overlap and come in any order.
class GrowingTags {
public:
    /// Returns null until there are rows. A set that was handed out never changes.
    const std::shared_ptr<const TagSet>& all() const { return m_all; }
    /// What a batch must start from: the same texts, and the clock changes passed so far.
    TagSet emptyBatch() const;
    /// The time of the newest sample.
    std::optional<Time> latest() const;

    /// Where times meet, the batch's sample wins unless it is empty. Throws InputError, and then adds nothing.
    void add(TagSet batch);
    /// The earliest time at which a sample came or changed since this was last asked.
    std::optional<Time> takeChange();

private:
    std::shared_ptr<SampleTexts> m_texts = std::make_shared<SampleTexts>();
    std::shared_ptr<const TagSet> m_all;
    std::optional<Time> m_changedFrom;
};

} // namespace shadowpair
