#pragma once

#include "ui/common/notice.h"

#include <QDialog>
#include <QFormLayout>

namespace shadowpair {

/// A small dialog of labelled controls, which deletes itself on closing.
class FormDialog : public QDialog {
    Q_OBJECT

public:
    FormDialog(const QString& name, const QString& title, const QString& introduction, QWidget* parent);

    template <typename Widget>
    Widget* add(const QString& name, const QString& label, Widget* control) {
        m_form->addRow(label, named(control, name, QString(label).remove('&')));
        if constexpr (std::is_same_v<Widget, QPlainTextEdit>)
            control->setTabChangesFocus(true);
        return control;
    }
    /// Shows the dialog, whose button runs `act`. If `act` throws an InputError, the dialog stays and says why.
    void run(const QString& caption, const std::function<void()>& act);

private:
    QFormLayout* m_form;
    Notice* m_problem;
};

} // namespace shadowpair
