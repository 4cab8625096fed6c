#pragma once

#include "core/optimizer/search/factoriser.h"
#include "core/optimizer/search/recent_map.h"

#include <memory>
#include <string>

namespace shadowpair::optimizer {

/// How many factored bases of these gains are worth their memory.
std::size_t basesWorthKeeping(const Matrix& gains);

/// The latest factored bases, by their pinned variables. Their rates hold until it is reset or moved.
class BasisCache {
public:
    void reset(const Matrix& gains);
    /// Null if G_A is not square and invertible.
    std::shared_ptr<const FactoredBasis> find(std::span<const Place> places);

private:
    RecentMap<std::string, std::shared_ptr<const FactoredBasis>> m_bases;
    Gains m_gains;
    Factoriser m_factoriser;
    std::string m_key;
};

} // namespace shadowpair::optimizer
