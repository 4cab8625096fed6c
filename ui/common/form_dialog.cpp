#include "ui/common/form_dialog.h"

#include "core/controller/diagnostic.h"
#include "ui/common/theme.h"

#include <QDialogButtonBox>

namespace shadowpair {

FormDialog::FormDialog(const QString& name, const QString& title, const QString& introduction, QWidget* parent)
    : QDialog(parent), m_form(new QFormLayout), m_problem(new Notice("formProblem", Tone::Problem)) {
    setObjectName(name);
    setWindowTitle(title);
    setAttribute(Qt::WA_DeleteOnClose);
    setMinimumWidth(theme::line() * 36);
    setLayout(padded(down({plainLabel(introduction), {m_form, 1}, m_problem}), 12));
}

void FormDialog::run(const QString& caption, const std::function<void()>& act) {
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    buttons->addButton(caption, QDialogButtonBox::AcceptRole)->setObjectName("confirm");
    layout()->addWidget(buttons);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(buttons, &QDialogButtonBox::accepted, this, [this, act] {
        try {
            act();
            accept();
        } catch (const InputError& error) {
            m_problem->say(qt(error.what()));
        }
    });
    open();
}

} // namespace shadowpair
