#pragma once

#include "core/controller/diagnostic.h"

namespace shadowpair {

/// Calls `work`, and fills in from `place` whatever an InputError from it does not say of its own location.
template <typename Work>
auto locatedAt(const Location& place, Work work) {
    try {
        return work();
    } catch (const InputError& error) {
        if (!error.where().file.empty())
            throw;
        Location where = error.where().line > 0 || !error.where().jsonPath.empty() ? error.where() : place;
        where.file = place.file;
        throw InputError(where, error.cause());
    }
}

} // namespace shadowpair
