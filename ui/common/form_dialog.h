#pragma once

#include <QDialog>

#include <functional>

class QFormLayout;

namespace shadowpair {

class Notice;

/// A small dialog of labelled controls, which deletes itself on closing.
class FormDialog : public QDialog {
    Q_OBJECT

public:
    FormDialog(const QString& name, const QString& title, const QString& introduction, QWidget* parent);

    template <typename Widget>
    Widget* add(const QString& name, const QString& label, Widget* control) {
        addRow(name, label, control);
        return control;
    }
    /// Shows the dialog, whose button runs `act`. If `act` throws an InputError, the dialog stays and says why.
    void run(const QString& caption, const std::function<void()>& act);

private:
    void addRow(const QString& name, const QString& label, QWidget* control);

    QFormLayout* m_form;
    Notice* m_problem;
};

} // namespace shadowpair
