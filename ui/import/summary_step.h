#pragma once

#include "ui/import/draft.h"

#include <QWidget>

class QPlainTextEdit;

namespace shadowpair {

class SortedTable;

/// The quality of the data: bad samples by tag and reason, gaps, repeated times, and rows left out by line.
class SummaryStep : public QWidget {
    Q_OBJECT

public:
    explicit SummaryStep(ImportDraft& draft);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void summariseTags();

    ImportDraft& m_draft;
    SortedTable* m_tags;
    QPlainTextEdit* m_words;
    Job m_job;
};

} // namespace shadowpair
