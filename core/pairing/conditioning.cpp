#include "core/pairing/conditioning.h"

#include "core/controller/eigen_view.h"

namespace shadowpair {

double scaledCondition(const Controller& controller, const Pairing& pairing) {
    const int size = count(pairing.mvs);
    const Matrix gains = controller.gains.select(pairing.cvs, pairing.mvs);
    const Eigen::MatrixXd spread = view(pairing.inverse).cwiseAbs().lazyProduct(view(gains).cwiseAbs());
    // One-way couplings add no eigenvalue and would slow the power iteration, so each irreducible block is taken alone.
    double radius = 1;
    std::vector<bool> taken(size);
    for (int first = 0; first < size; ++first) {
        if (taken[first])
            continue;
        std::vector<int> members;
        for (int other = first; other < size; ++other)
            if (spread(first, other) != 0 && spread(other, first) != 0) {
                members.push_back(other);
                taken[other] = true;
            }
        if (members.size() < 2)
            continue;
        const Eigen::MatrixXd block = spread(members, members);
        Eigen::VectorXd weights = block.col(0); // this start scales with the units, so they cancel in every step
        double bound = 1;
        constexpr int steps = 40;
        for (int step = 0; step < steps; ++step) {
            const Eigen::VectorXd next = block * weights;
            bound = next.cwiseQuotient(weights).maxCoeff();
            weights = next / bound;
        }
        radius = std::max(radius, bound);
    }
    return radius;
}

} // namespace shadowpair
