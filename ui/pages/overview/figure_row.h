#pragma once

#include "ui/study/study_view.h"

class QLabel;

namespace shadowpair::pages {

/// The whole history in a few large figures.
class FigureRow : public StudyView {
    Q_OBJECT

public:
    explicit FigureRow(Study& study);

private:
    struct Figure {
        QWidget* tile = nullptr;
        QLabel* value = nullptr;
        QLabel* caption = nullptr;

        /// Hides the tile if the figure is empty.
        void show(const std::string& figure, const std::string& words) const;
    };

    Figure addFigure(const QString& name, const QString& tip);
    void refresh(Study::Changes changes) override;

    Figure m_loss;
    Figure m_incidents;
    Figure m_on;
    Figure m_intent;
    Figure m_givenUp;
};

} // namespace shadowpair::pages
