#pragma once

#include "ui/pages/page.h"

namespace shadowpair {

struct PageEntry {
    QString name; ///< as `--page` takes it
    QString title;
    QString keys;
    Page* (*make)(Study&);
};

/// Returns the pages in the order in which the window lists them.
const std::vector<PageEntry>& allPages();

} // namespace shadowpair
