#pragma once

#include "ui/import/draft.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QStringListModel;

namespace shadowpair {

class CellTable;
class TableView;

/// Maps plant tags to fields: by a pattern for all variables of a kind, or one by one.
class TagStep : public QWidget {
    Q_OBJECT

public:
    explicit TagStep(ImportDraft& draft);

private:
    struct PatternRow {
        Kind kind;
        Field field;
        QComboBox* box;
        QLabel* matched;
    };

    QWidget* makePatternForm();
    void offerPatterns();
    void takePattern(const PatternRow& row);
    void showMap();
    void showReason();
    std::optional<Signal> signalAt(int row, int column) const;
    void enterTags(const std::vector<std::pair<std::optional<Signal>, std::string>>& entries);

    ImportDraft& m_draft;
    std::vector<PatternRow> m_patterns;
    QStringListModel* m_tagNames;
    CellTable* m_fields;
    TableView* m_fieldView;
    QLabel* m_reason;
    QLabel* m_unused;
};

} // namespace shadowpair
