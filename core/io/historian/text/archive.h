#pragma once

#include "core/history/progress.h"
#include "core/io/historian/text/byte_source.h"

#include <vector>

namespace shadowpair::historian {

/// Whether the source starts as a gzip, zip or tar archive does. A workbook is a zip archive.
bool isArchive(const ByteSource& source);

/// The files in an archive, in memory and in the order of their names. Anything else, a workbook included, is given
/// back as it is. Throws InputError for an archive that is damaged or unpacks to too much.
std::vector<ByteSource> unpacked(const ByteSource& source, Progress& progress);

} // namespace shadowpair::historian
