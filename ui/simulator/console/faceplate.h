#pragma once

#include "ui/common/layouts.h"
#include "ui/study/study.h"

namespace shadowpair::console {

/// One variable's state, and the settings that an operator can change.
class Faceplate : public QFrame {
    Q_OBJECT

public:
    explicit Faceplate(Study& study);

    /// Without `operable`, the settings can only be read.
    void present(VariableRef variable, bool operable);
    QSize sizeHint() const override;

signals:
    void changed(const shadowpair::SettingChanges& changes);

private:
    struct Entry {
        Field field;
        QLabel* caption;
        QLineEdit* line;
    };

    void enter(const Entry& entry);
    void returnToNormal();

    Study& m_study;
    VariableRef m_variable;
    QLabel* m_title = narrowable(named(captionLabel({}, LabelStyle::Strong), "faceplateTitle"));
    QLabel* m_values = narrowable(named(captionLabel({}), "faceplateValues"));
    QLabel* m_state = elastic(named(plainLabel({}, LabelStyle::Muted), "faceplateState"));
    std::vector<Entry> m_entries;
    QCheckBox* m_inService = named(new QCheckBox("In service"), "inService", "In service");
    QPushButton* m_normal = button("backToNormal", "Back to normal", [this] { returnToNormal(); });
};

} // namespace shadowpair::console
