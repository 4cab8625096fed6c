#pragma once

#include "core/io/controller/controller_file.h"
#include "core/io/text/files.h"
#include "tests/support/suite.h"

#include <QTemporaryDir>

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

/// The message with which the work is refused.
template <typename Work>
QString whyRefused(Work work) {
    try {
        work();
    } catch (const InputError& error) {
        return error.what();
    }
    return "not refused";
}

inline bool anyWarningHas(const LoadedController& loaded, const char* words) {
    return std::ranges::any_of(loaded.warnings,
                               [&](const std::string& text) { return QString(text.c_str()).contains(words); });
}

class ControllerFolder {
public:
    std::string path(const char* name) const { return m_folder.filePath(QString::fromUtf8(name)).toStdString(); }
    std::string write(const char* name, std::string_view bytes) const {
        writeAtomically(path(name), bytes);
        return path(name);
    }

private:
    QTemporaryDir m_folder;
};

} // namespace shadowpair::test
