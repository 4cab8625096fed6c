#pragma once

#include "core/optimizer/search/factoriser.h"

#include <deque>
#include <memory>
#include <string>
#include <unordered_map>

namespace shadowpair::optimizer {

/// Returns how many factored bases of these gains are worth their memory.
std::size_t basesWorthKeeping(const Matrix& gains);

/// Keeps the latest factored bases, by their nonbasic variables. They are valid until the cache is reset or moved.
class FactorisationCache {
public:
    void reset(const Matrix& gains);
    /// Returns the factored basis, computing it if need be, or null if G_A is not square and invertible.
    std::shared_ptr<const FactoredBasis> find(std::span<const BasisStatus> statuses);

private:
    std::unordered_map<std::string, std::shared_ptr<const FactoredBasis>> m_bases;
    std::deque<std::string> m_keysByAge;
    std::size_t m_capacity = 0;
    Gains m_gains;
    Factoriser m_factoriser;
    std::string m_key;
};

} // namespace shadowpair::optimizer
