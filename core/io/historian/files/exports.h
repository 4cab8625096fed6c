#pragma once

#include "core/io/historian/rows/raw_table.h"

namespace shadowpair::historian {

/// Reads text files, workbooks, and archives of them. Of several faults, that of the first file is thrown.
std::vector<RawTable> readExports(std::span<const ByteSource> sources, const KnownNames& known,
                                  const ReadContext& context);

} // namespace shadowpair::historian
