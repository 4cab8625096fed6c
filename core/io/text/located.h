#pragma once

#include "core/controller/diagnostic.h"

namespace shadowpair {

/// Calls `work`, and adds to any InputError from it the parts of this place that it lacks.
template <typename Work>
auto locatedAt(const Location& place, Work work) {
    try {
        return work();
    } catch (const InputError& error) {
        if (!error.where().file.empty())
            throw;
        Location where = error.where().line > 0 ? error.where() : place;
        where.file = place.file;
        throw InputError(where, error.cause());
    }
}

} // namespace shadowpair
