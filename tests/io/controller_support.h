#pragma once

#include "core/io/controller/controller_file.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

#include <algorithm>

namespace shadowpair::test {

inline std::string controllerFixture(const std::string& name) {
    return sourcePath("tests/fixtures/controllers/" + name);
}

/// Every `from` in the text becomes `to`. A test that changes nothing would prove nothing, so there must be one.
inline std::string edited(const std::string& text, const char* from, const char* to) {
    if (text.find(from) == std::string::npos)
        throw std::logic_error(std::string("The fixture lacks ") + from);
    return QByteArray::fromStdString(text).replace(from, to).toStdString();
}

inline bool anyWarningHas(const LoadedController& loaded, const char* words) {
    return std::ranges::any_of(loaded.warnings,
                               [&](const std::string& text) { return QString(text.c_str()).contains(words); });
}

using ControllerFolder = FolderOfTestFiles;

} // namespace shadowpair::test
