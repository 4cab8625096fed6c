#pragma once

#include "core/controller/field.h"

namespace shadowpair {

struct TitledField {
    Field field = Field::Name;
    std::optional<Kind> only; ///< set if the title names a kind, as "CV cost" does

    bool operator==(const TitledField&) const = default;
};

using TitleWords = std::vector<std::string>;

/// Returns a title's words in lower case and in sorted order, so that "Rank Lo" matches "Low Rank".
TitleWords wordsOfTitle(std::string_view title);

/// Returns the setting that a column's title stands for, such as "Eng Low", "ET Rank" or "LP Cost ($/t)". Letter case,
/// punctuation and the order of words don't matter. A title with two usual meanings, such as "Target", has none.
std::optional<TitledField> findFieldByTitle(std::string_view title);

} // namespace shadowpair
