#pragma once

#include "ui/pages/page.h"

namespace shadowpair {

struct PageEntry {
    QString name; ///< as `--page` takes it
    QString title;
    QString keys;
    QString group;
    /// This is null for a tab of another page, which that page makes and calls by the entry's name and "Page".
    Page* (*make)(Study&) = nullptr;
    bool needsHistory = false;
};

/// Returns the pages in the order in which the window lists them. A tab follows the page that it is on.
const std::vector<PageEntry>& allPages();
/// Returns the name of the listed page that is the one with this name, or has it as a tab.
QString listedPageOf(const QString& name);

} // namespace shadowpair
