#include "tests/support/synthetic_historian.h"

#include "core/io/study/simulation_file.h"
#include "core/io/text/table.h"
#include "tests/support/suite.h"

#include <QFileInfo>
#include <QJsonDocument>
#include <fmt/format.h>

namespace shadowpair::test {
namespace {

constexpr const char* debiansPython = "/usr/bin/python3";

} // namespace

bool SyntheticHistorian::available() {
#ifdef Q_OS_WIN
    return false;
#else
    return QFileInfo::exists(debiansPython);
#endif
}

bool SyntheticHistorian::hasKerberos() {
    return QFileInfo::exists("/usr/sbin/krb5kdc") && QFileInfo::exists("/usr/sbin/kadmin.local") &&
           QFileInfo::exists("/usr/lib/python3/dist-packages/gssapi");
}

SyntheticHistorian::SyntheticHistorian(const QStringList& options) : m_secure(options.contains("tls")) {
    qputenv("KRB5_CONFIG", QByteArray::fromStdString(m_folder.write("krb5.conf", "")));
    qputenv("KRB5CCNAME", QByteArray::fromStdString(path("ticket")));
    m_process.setProcessChannelMode(QProcess::ForwardedErrorChannel);
    m_process.start(debiansPython,
                    QStringList{QString::fromStdString(sourcePath("tests/support/synthetic_historian.py")),
                                QString::fromStdString(path(""))} +
                        options);
    m_port = nextReply().value("port").toInt();
}

SyntheticHistorian::~SyntheticHistorian() {
    m_process.closeWriteChannel();
    m_process.waitForFinished();
    qunsetenv("KRB5_CONFIG");
    qunsetenv("KRB5CCNAME");
}

void SyntheticHistorian::serve(const std::string& samples) {
    set({{"samples", QString::fromStdString(m_folder.write("samples.csv", samples))}});
}

QJsonObject SyntheticHistorian::set(const QJsonObject& settings) {
    m_process.write(QJsonDocument(settings).toJson(QJsonDocument::Compact) + '\n');
    return nextReply();
}

void SyntheticHistorian::fail(const QString& kind, const std::string& tag, int times, Time from) {
    const QJsonObject fault{
        {"kind", kind}, {"tag", QString::fromStdString(tag)}, {"times", times}, {"from", static_cast<double>(from)}};
    set({{"faults", QJsonArray{fault}}});
}

ServerAddress SyntheticHistorian::address(ServerKind kind) const {
    return {kind,
            fmt::format("{}:{}/{}", m_secure ? "https://localhost" : "http://127.0.0.1", m_port,
                        kind == ServerKind::Pi ? "piwebapi" : "ProcessData/AtProcessDataREST.dll"),
            "PLANT1", "", m_secure ? path("ca.pem") : ""};
}

QJsonObject SyntheticHistorian::nextReply() {
    while (!m_process.canReadLine())
        if (!m_process.waitForReadyRead(-1))
            qFatal("The synthetic historian has ended.");
    return QJsonDocument::fromJson(m_process.readLine()).object();
}

TagMap dmcNamedMap() {
    return {.tags = {{"controller.on", "APC1:ONSTS"}},
            .patterns = {{Kind::Mv, Field::Value, "APC1:{name}.VIND"},
                         {Kind::Mv, Field::Target, "APC1:{name}.SSMAN"},
                         {Kind::Mv, Field::Low, "APC1:{name}.LLINDM"},
                         {Kind::Mv, Field::High, "APC1:{name}.ULINDM"},
                         {Kind::Mv, Field::InService, "APC1:{name}.SRVIND"},
                         {Kind::Cv, Field::Target, "APC1:{name}.SSDEP"},
                         {Kind::Cv, Field::Low, "APC1:{name}.LDEPTG"},
                         {Kind::Cv, Field::High, "APC1:{name}.UDEPTG"}}};
}

std::string dmcNamedRecord(const Controller& controller, Time start, int minutes) {
    const FolderOfTestFiles folder;
    const std::string script = folder.write("script.json", R"({"format": "shadowpair-script", "version": 1,
        "incidents": [{"at_hours": 0.5, "for_hours": 1, "set": "Steam.high=9"}]})");
    Progress progress(1);
    writeSimulation(controller, {minutes / 1440.0, 1, script, start}, folder.path("all.csv"), progress);
    const TextTable rows = splitTable(readBytes(folder.path("all.csv")), ',');
    const Clock utc{true};
    const TagMap map = dmcNamedMap();
    std::string text = "tag,time,value\n";
    for (const Signal& signal : allSignals(controller)) {
        const std::optional<std::string> tag = map.tagFor(signal, controller);
        const auto column = std::ranges::find(rows[0], signalName(signal, controller)) - rows[0].begin();
        const bool isSetting = !goesStale(signal.field);
        const bool isFlag = fieldType(signal.field) == FieldType::Flag;
        const std::string opening = utc.iso(start - 100 * oneDay);
        if (tag && column == count(rows[0]) && (isFlag || std::isfinite(sampleOfSetting(controller, signal))))
            text += fmt::format("{},{},{}\n", *tag, opening,
                                isFlag ? "ON" : exactNumber(sampleOfSetting(controller, signal)));
        for (int row = 1; tag && column < count(rows[0]) && row < count(rows); ++row)
            if (const std::string& cell = rows[row][column];
                !cell.empty() && (!isSetting || cell != rows[row - 1][column]))
                text += fmt::format("{},{},{}\n", *tag,
                                    isSetting && row == 1 ? opening : utc.iso(start + (row - 1) * oneMinute),
                                    isFlag ? (cell == "1" ? "ON" : "OFF") : cell);
    }
    return text;
}

} // namespace shadowpair::test
