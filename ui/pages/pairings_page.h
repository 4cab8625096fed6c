#pragma once

#include "ui/pages/page.h"

class QTabWidget;

namespace shadowpair {

class Notice;
class SortedTable;

/// The tallies of the chosen period, in three tabs: MVs, CVs, and the data behind them.
class PairingsPage : public Page {
    Q_OBJECT

public:
    explicit PairingsPage(Study& study);

private:
    void present(Study::Changes changes) override;
    void presentCvs();

    QTabWidget* m_tabs;
    SortedTable* m_cvs;
    QPushButton* m_compare;
    Notice* m_comparison;
    Notice* m_warnings;
};

} // namespace shadowpair
