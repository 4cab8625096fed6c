#pragma once

// For tests of readers and writers: files to give them, and what they say when they refuse one.

#include "core/controller/diagnostic.h"
#include "core/io/text/files.h"

#include <QTemporaryDir>

namespace shadowpair::test {

/// It is removed with all that is in it.
class FolderOfTestFiles {
public:
    std::string path(const std::string& name) const { return m_folder.path().toStdString() + "/" + name; }
    /// Returns the file's path.
    std::string write(const std::string& name, std::string_view bytes) const {
        writeAtomically(path(name), bytes);
        return path(name);
    }

private:
    QTemporaryDir m_folder;
};

/// The message of the InputError that the work throws.
template <typename Work>
QString whyRefused(Work work) {
    try {
        work();
    } catch (const InputError& error) {
        return error.what();
    }
    return "not refused";
}

} // namespace shadowpair::test
