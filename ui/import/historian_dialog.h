#pragma once

#include "core/io/live/live_source.h"
#include "core/study/loading.h"

class QWidget;

namespace shadowpair {

/// What the user has chosen to read from a historian.
struct HistorianChoice {
    Collection collection;
    Import import;
    bool addsToOpenHistory = false;
    bool follows = false;
};

/// Opens the dialog that connects to a historian, maps its tags and chooses a period. `open` is the study's history. If
/// the user confirms, the address and the import are remembered, but never the password.
void askForHistorian(const StudyContent& content, const HistoryData& open, QWidget* parent,
                     const std::function<void(const HistorianChoice&)>& confirmed);

/// Returns the address that this user last logged in to.
ServerAddress rememberedHistorian();
void rememberHistorian(const ServerAddress& address);

/// Returns whether a history is one store, and was collected from this server.
bool isStoreOf(const ServerAddress& address, const HistoryData& data);

} // namespace shadowpair
