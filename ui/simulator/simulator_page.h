#pragma once

#include "core/io/study/training_plants.h"
#include "ui/pages/page.h"

class QMenu;
class QTabWidget;

namespace shadowpair {

class Simulator;
class SortedTable;

namespace console {
class ConsoleTrend;
class Faceplate;
class FlowsheetView;
} // namespace console

/// The operator's console. It shows the plant at the cursor of any study, and takes changes once a shift has started.
class SimulatorPage : public Page {
    Q_OBJECT

public:
    explicit SimulatorPage(Study& study);

    /// Call it before the page is first shown.
    void operateWith(Simulator& simulator);

private:
    /// A large figure over a few words.
    struct Figure {
        QLabel* value = nullptr;
        QLabel* caption = nullptr;
    };

    QWidget* makeInvitation();
    QWidget* makeShiftBar();
    QWidget* makeRunControls();
    void fillInstructorMenu(QMenu& menu);
    void askForUpset();
    void askForScript();
    void debrief();

    std::optional<MissingInput> missingInput() const override { return missingVariables(); }
    void present(Study::Changes changes) override;
    void presentPlant();
    void presentFigures();
    void presentTable();
    void presentTrends();

    Simulator* m_simulator = nullptr;
    Controller m_drawn; ///< the controller for which `m_plant` was looked up
    std::optional<TrainingPlant> m_plant;
    Figure m_clock;
    Figure m_rate;
    Figure m_total;
    Figure m_offIntent;
    QWidget* m_invitation;
    QWidget* m_shiftBar;
    QPushButton* m_run;
    QComboBox* m_speed;
    QWidget* m_runControls;
    QSplitter* m_panes = named(verticalSplitter(), "consoleParts", "The plant and the selected variable");
    QTabWidget* m_tabs;
    console::FlowsheetView* m_flowsheet;
    SortedTable* m_mvs;
    SortedTable* m_cvs;
    SortedTable* m_log;
    console::Faceplate* m_faceplate;
    std::array<console::ConsoleTrend*, 2> m_trends;
};

} // namespace shadowpair
