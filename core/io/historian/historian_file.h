#pragma once

// Historian files in any layout, and stores. Every function throws InputError with the file, the place and the cause.

#include "core/history/history.h"
#include "core/io/historian/read_options.h"
#include "core/io/text/files.h"
#include "core/io/text/table.h"

namespace shadowpair {

/// Reads the files as one history. `knownNames`, a controller's variables, help to tell tags from descriptions. With
/// `hashes`, the files are also hashed, which takes about half as long again.
TagSet readTags(const std::vector<std::string>& paths, const ReadOptions& options, Progress& progress,
                const std::vector<std::string>& knownNames = {}, FileHashes* hashes = nullptr);

/// Reads one file from memory. `file` is for messages, and names the tag of a file without a header.
TagSet readTagsFromBytes(const std::string& file, std::string bytes, const ReadOptions& options, Progress& progress,
                         const std::vector<std::string>& knownNames = {});

/// Adds a file's tags to a set that has none yet, on its clock and with its texts. A file without rows is no error.
TagSet readTagsInto(TagSet set, const std::string& path, const ReadOptions& options, Progress& progress,
                    const std::vector<std::string>& knownNames);

/// Calls `bindHistory`, and adds the files' names to its errors.
History bindFiles(const TagSet& tags, const std::vector<std::string>& paths, const Controller& controller,
                  const TagMap& map, Progress& progress);

/// The start of a file, and how it would be read.
struct Preview {
    TextTable rows;
    ReadOptions understood; ///< the options, with every choice that the start of the file decides filled in
    std::string encoding;
    std::vector<std::string> sheets;
    std::vector<int> timeColumns; ///< from 0
    std::string problem;          ///< why the rows can't be understood, if they can't
};

/// Reads only the start of a text file, and so is quick for one of any size.
Preview previewFile(const std::string& path, const ReadOptions& options,
                    const std::vector<std::string>& knownNames = {});

} // namespace shadowpair
