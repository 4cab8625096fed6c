#include "core/optimizer/exact_inverse/block_form.h"

#include <algorithm>

namespace shadowpair::optimizer {

constexpr int unseen = -1;

bool BlockFinder::find(const SparseRows& matrix, BlockForm& form) {
    for (std::vector<int>* marks : {&m_rowOf, &m_triedBy, &m_lowLink})
        marks->assign(matrix.rows(), unseen);
    for (std::vector<int>* list : {&form.rows, &form.columns, &form.blockEnds})
        list->clear();
    for (int row = 0; row < matrix.rows(); ++row)
        if (!match(matrix, row, row))
            return false;
    for (int column = 0; column < matrix.rows(); ++column)
        if (m_lowLink[column] == unseen)
            visit(matrix, column, form);
    for (const int column : form.columns)
        form.rows.push_back(m_rowOf[column]);
    return true;
}

bool BlockFinder::match(const SparseRows& matrix, int row, int search) {
    for (const bool displace : {false, true})
        for (const auto& [column, value] : matrix[row]) {
            if (m_triedBy[column] == search || (m_rowOf[column] >= 0) != displace)
                continue;
            m_triedBy[column] = search;
            if (!displace || match(matrix, m_rowOf[column], search)) {
                m_rowOf[column] = row;
                return true;
            }
        }
    return false;
}

void BlockFinder::visit(const SparseRows& matrix, int column, BlockForm& form) {
    const int depth = m_lowLink[column] = count(m_stack);
    m_stack.push_back(column);
    int lowLink = depth;
    for (const auto& [other, value] : matrix[m_rowOf[column]]) {
        if (m_lowLink[other] == unseen)
            visit(matrix, other, form);
        lowLink = std::min(lowLink, m_lowLink[other]);
    }
    m_lowLink[column] = lowLink;
    if (lowLink < depth)
        return;
    std::sort(m_stack.begin() + depth, m_stack.end());
    for (const int member : std::span(m_stack).subspan(depth)) {
        m_lowLink[member] = matrix.rows(); // deeper than the stack can be, since the column has its block
        form.columns.push_back(member);
    }
    m_stack.resize(depth);
    form.blockEnds.push_back(count(form.columns));
}

} // namespace shadowpair::optimizer
