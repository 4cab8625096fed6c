#pragma once

#include "core/io/text/table.h"
#include "ui/pages/page.h"
#include "ui/study/edits.h"

#include <array>

class QCheckBox;
class QMenu;
class QSplitter;

namespace shadowpair {

class CellTable;
class Notice;
class TableView;

class VariablesPage : public Page {
    Q_OBJECT

public:
    explicit VariablesPage(Study& study);

private:
    struct Section {
        CellTable* cells = nullptr;
        TableView* view = nullptr;
        std::vector<std::optional<Field>> fields; ///< for each column; none for a result
    };
    struct Entry {
        int row = 0;
        int column = 0;
        std::string text;
    };

    void present(Study::Changes changes) override;
    void addSection(Kind kind);
    void fillSection(Kind kind, Study::Changes changes);
    void revealSiteSettings();
    void shareHeight();
    /// Makes the entries as one step of undo. Rows past the last add variables.
    void enter(Kind kind, const std::vector<Entry>& entries);
    void paste(Kind kind, const QModelIndex& corner, const TextTable& cells);
    void addVariable(Kind kind);
    void removeSelected();
    void switchSelected();
    Section& section(Kind kind) { return m_sections[static_cast<std::size_t>(kind)]; }

    std::array<Section, 3> m_sections;
    std::array<int, 3> m_sizes{-1, -1, -1};
    QSplitter* m_splitter;
    QPushButton* m_remove;
    QPushButton* m_switch;
    QCheckBox* m_everySetting;
    QWidget* m_subcontrollers;
    Notice* m_advice;
};

} // namespace shadowpair
