#pragma once

#include "ui/import/draft.h"

#include <QWidget>

class QFormLayout;

namespace shadowpair {

/// The meanings of a site's status and quality codes, and how samples become intervals.
class CodeStep : public QWidget {
    Q_OBJECT

public:
    explicit CodeStep(ImportDraft& draft);

private:
    QLayout* makeTimingForm();
    void showStatusCodes(Kind kind);
    void showQualityCodes();

    ImportDraft& m_draft;
    std::map<Kind, QFormLayout*> m_statusForms;
    QFormLayout* m_qualityForm;
    std::map<Kind, std::vector<std::string>> m_statusCodes;
    std::set<std::string> m_qualityCodes;
};

} // namespace shadowpair
