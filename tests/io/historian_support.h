#pragma once

#include "core/io/historian/historian_file.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

#include <fmt/format.h>

namespace shadowpair::test {

inline TagSet tagsFrom(const std::string& text, const ReadOptions& options = {},
                       const std::vector<std::string>& known = {}) {
    Progress progress(2);
    return readTagsFromBytes("FC101.csv", text, options, progress, known);
}

inline TagSet tagsFromFiles(const std::vector<std::string>& paths, const ReadOptions& options = {}) {
    Progress progress(2);
    return readTags(paths, options, progress);
}

/// Such as "A: 1 2 <Bad Input>; B: 3 <empty cell> 4".
inline QString samplesText(const TagSet& set) {
    std::vector<std::string> tags;
    for (const Tag& tag : set.tags) {
        std::string& text = tags.emplace_back(tag.name + ":");
        for (const double sample : tag.samples.samples())
            text += " " + (std::isnan(sample) ? "<" + set.texts->textOf(sample) + ">" : exactNumber(sample));
    }
    return QString::fromStdString(joined(tags, "; "));
}

inline QString spanText(const TagSet& set, int tag = 0) {
    const std::vector<Time>& times = *set.tags.at(tag).times;
    return QString::fromStdString(set.clock.iso(times.front()) + " " + set.clock.iso(times.back()));
}

inline bool warnsOf(const TagSet& set, std::string_view words) {
    return joined(set.warnings, "\n").find(words) != std::string::npos;
}

template <typename Work>
QString historianRefusal(Work work) {
    return whyRefused(work);
}

using HistorianFolder = FolderOfTestFiles;

} // namespace shadowpair::test
