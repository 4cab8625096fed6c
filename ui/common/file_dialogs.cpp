#include "ui/common/file_dialogs.h"

#include "core/controller/diagnostic.h"

#include <QFileDialog>
#include <QMessageBox>
#include <QRegularExpression>
#include <QSettings>

namespace shadowpair {
namespace {

QStringList runFileDialog(QFileDialog& dialog) {
    QSettings settings;
    dialog.setDirectory(settings.value("folder", QDir::currentPath()).toString());
    if (dialog.exec() != QDialog::Accepted)
        return {};
    settings.setValue("folder", QFileInfo(dialog.selectedFiles().value(0)).absolutePath());
    return dialog.selectedFiles();
}

} // namespace

QStringList askOpenPaths(QWidget* parent, const QString& title, const QString& filters) {
    QFileDialog dialog(parent, title, {}, filters);
    dialog.setFileMode(QFileDialog::ExistingFiles);
    return runFileDialog(dialog);
}

QStringList askForFolder(QWidget* parent, const QString& title) {
    QFileDialog dialog(parent, title);
    dialog.setFileMode(QFileDialog::Directory);
    return runFileDialog(dialog);
}

QString askSavePath(QWidget* parent, const QString& title, const QString& suggestedName, const QString& filters) {
    QFileDialog dialog(parent, title, {}, filters);
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    const auto takeSuffix = [&](const QString& filter) {
        dialog.setDefaultSuffix(QRegularExpression(R"(\*\.(\w+))").match(filter).captured(1));
    };
    takeSuffix(filters);
    QObject::connect(&dialog, &QFileDialog::filterSelected, &dialog, takeSuffix);
    dialog.selectFile(QString(suggestedName).replace(QRegularExpression(R"([\\/:*?"<>|.])"), "-"));
    return runFileDialog(dialog).value(0);
}

void reportingProblems(QWidget* parent, const std::function<void()>& act) {
    try {
        act();
    } catch (const InputError& error) {
        auto* box = new QMessageBox(QMessageBox::Warning, "ShadowPair", {}, QMessageBox::Close, parent);
        box->setTextFormat(Qt::PlainText);
        box->setText(QString::fromUtf8(error.what()));
        box->setAttribute(Qt::WA_DeleteOnClose);
        box->open();
    }
}

} // namespace shadowpair
