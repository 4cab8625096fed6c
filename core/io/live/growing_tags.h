#pragma once

#include "core/history/tag_set.h"

#include <deque>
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

    /// A row that is stamped ahead of this computer's clock, and well after the others, is taken for a slip. It is held
    /// back until the others reach it, or rows go on coming there. This returns the time of the first such row.
    std::optional<Time> heldBackFrom() const;

    /// Where times meet, the batch's sample wins unless it is empty. Throws InputError, and then adds nothing.
    void add(TagSet batch);
    /// The earliest time at which a sample came or changed since this was last asked.
    std::optional<Time> takeChange();

private:
    Time firstTimeToHold(const TagSet& batch) const;
    void splice(TagSet batch);

    std::shared_ptr<SampleTexts> m_texts = std::make_shared<SampleTexts>();
    std::shared_ptr<const TagSet> m_all;
    std::optional<Time> m_changedFrom;
    TagSet m_held;
    std::deque<Time> m_lastArrivals; ///< These are the newest times of the last few batches.
};

/// Returns how long ago a time of this clock was. Times without a zone are taken as this computer's local time.
Time ageOf(Time time, const Clock& clock);

} // namespace shadowpair
