#pragma once

#include "core/history/progress.h"
#include "core/io/historian/read_options.h"

namespace shadowpair {

namespace historian {
struct Shape;
}

/// The parts that a result's columns play. They count from 0.
struct QueryColumns {
    std::vector<int> naming; ///< in a long result, the tag's column and then any field's
    std::vector<int> values;
};

/// Reads what one database query gives, time after time, as CSV with a header.
class QueryResults {
public:
    QueryResults(ReadOptions options, std::vector<std::string> knownNames);

    /// Adds the rows to `batch`, which has no tags yet. Throws InputError.
    TagSet parse(std::string csv, TagSet batch, Progress& progress);
    /// There are none until a result has been parsed.
    const QueryColumns& columns() const { return m_columns; }

private:
    ReadOptions m_options;
    std::vector<std::string> m_knownNames;
    /// The shape is found from the first result, which has the most rows to tell it by.
    std::shared_ptr<const historian::Shape> m_shape;
    std::string m_header;
    QueryColumns m_columns;
};

} // namespace shadowpair
