#pragma once

#include "core/io/historian/shape.h"

namespace shadowpair {

/// A text file that a logger adds rows to. Its layout is settled once, and no row is parsed twice.
class GrowingFile {
public:
    GrowingFile(std::string path, ReadOptions options, const std::vector<std::string>& knownNames = {});

    /// The whole lines that have not been read yet: at first all of them, and no tags if there are none. All results
    /// share their texts, and each clock continues the last. Throws InputError, and then nothing counts as read. A file
    /// that was replaced or has shrunk is such an error, and needs a new object.
    TagSet readNewRows(Progress& progress);

private:
    Shape shapeOf(const Sheet& sheet) const;

    std::string m_path;
    ReadOptions m_options;
    KnownNames m_known;
    std::shared_ptr<SampleTexts> m_texts = std::make_shared<SampleTexts>();
    std::optional<Shape> m_shape; ///< its data starts where the last call stopped
    std::string m_lastBytes;      ///< those just before that, by which the file is known again
    Clock m_clock;
    std::vector<Time> m_lastTimes;
};

} // namespace shadowpair
