#pragma once

#include "core/history/history.h"

namespace shadowpair {

struct Example {
    std::string name; ///< as `--example` takes it
    std::string title;
    std::string summary;
    int days = 30; ///< for which its script runs, if it has one
};

/// The built-in examples, in the order in which they are offered.
std::vector<Example> builtInExamples();

struct LoadedExample {
    Controller controller;
    std::shared_ptr<const TagSet> tags; ///< null if it has no history
};

/// Reads an example's controller without making its history. Throws InputError as `loadExample` does.
Controller loadExampleController(const std::string& name);
/// Throws InputError, listing the names, if there is no such example.
LoadedExample loadExample(const std::string& name, Progress& progress);

} // namespace shadowpair
