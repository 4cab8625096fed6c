#pragma once

#include "core/analysis/sweep.h"
#include "ui/pages/page.h"

class QCheckBox;
class QComboBox;
class QLineEdit;
class QTabWidget;

namespace shadowpair {

class Notice;
class SortedTable;
class SweepPlot;

/// One cost or limit varied at the cursor, and how far each can go before anything changes.
class SweepsPage : public Page {
    Q_OBJECT

public:
    explicit SweepsPage(Study& study);

private:
    struct Swept;

    std::optional<MissingInput> missingInput() const override { return missingAnswer(); }
    void present(Study::Changes changes) override;
    void offerSettings();
    void choose(VariableRef variable, Field field);
    void startSweep();
    void showSweep(const Swept& swept);
    void startRanging();

    QComboBox* m_variableBox;
    QComboBox* m_fieldBox;
    QLineEdit* m_from;
    QLineEdit* m_to;
    QCheckBox* m_settled;
    SweepPlot* m_plot;
    Notice* m_cautions;
    QTabWidget* m_tabs;
    SortedTable* m_segments;
    SortedTable* m_rangeTable;
    QStringList m_names; ///< the MVs, then the CVs
    VariableRef m_variable;
    std::vector<Field> m_fields; ///< those on offer
    Field m_field = Field::Cost;
    std::optional<Range> m_range; ///< none is automatic
    std::vector<Range> m_segmentRanges;
    std::vector<Ranging> m_ranges;
    Job m_sweeping;
    Job m_ranging;
};

} // namespace shadowpair
