#include "core/analysis/historian_effects.h"

#include "core/controller/limits.h"

#include <fmt/format.h>

#include <random>
#include <utility>

namespace shadowpair {
namespace {

/// Returns a lag from 0 to 1. It depends on the tag's name, so that leaving out one tag changes no other.
double skewOfTag(const std::string& name, unsigned seed) {
    std::vector<unsigned> seeds{seed};
    for (const char letter : name)
        seeds.push_back(static_cast<unsigned char>(letter));
    std::seed_seq sequence(seeds.begin(), seeds.end());
    return static_cast<double>(std::mt19937(sequence)()) / 4294967296.0;
}

void lagSamples(std::span<double> samples, double lag) {
    for (int row = count(samples) - 1; row > 0; --row)
        samples[row] += lag * (samples[row - 1] - samples[row]);
}

/// A stretch ends where the line to the next sample would pass further than `width` from one before it.
void swingDoor(std::span<double> samples, double width) {
    int kept = 0;
    double least = -infinity;
    double most = infinity;
    for (int row = 1; row <= count(samples); ++row) {
        const auto slopeTo = [&](int end, double offset) {
            return (samples[end] + offset - samples[kept]) / (end - kept);
        };
        if (row == count(samples) || slopeTo(row, 0) < least || slopeTo(row, 0) > most) {
            for (int between = kept + 1; between < row - 1; ++between)
                samples[between] = samples[kept] + (between - kept) * slopeTo(row - 1, 0);
            kept = row - 1;
            least = -infinity;
            most = infinity;
        }
        if (row < count(samples)) {
            least = std::max(least, slopeTo(row, -width));
            most = std::min(most, slopeTo(row, width));
        }
    }
}

void applyDeadband(std::span<double> samples, double width) {
    for (int row = 1; row < count(samples); ++row)
        if (std::abs(samples[row] - samples[row - 1]) <= width)
            samples[row] = samples[row - 1];
}

double roundedToDigits(double sample, int digits) {
    if (std::abs(sample) < 1e-200)
        return 0;
    const double places = digits - 1 - std::floor(std::log10(std::abs(sample)));
    const double scale = std::pow(10.0, std::abs(places));
    return places > 0 ? std::round(sample * scale) / scale : std::round(sample / scale) * scale;
}

void distortStretch(std::span<double> samples, const HistorianEffects& effects, double lag, double width) {
    if (effects.skew)
        lagSamples(samples, lag);
    if (width > 0)
        (effects.compression == Compression::Deadband ? applyDeadband : swingDoor)(samples, width);
    if (effects.digits > 0)
        for (double& sample : samples)
            sample = roundedToDigits(sample, effects.digits);
}

double rangeOfVariable(const Controller& model, VariableRef ref, const std::vector<Tag*>& tags,
                       const SampleTexts& texts) {
    if (ref.kind != Kind::Ff)
        if (const double between =
                spanBetween(sampleOfSetting(model, {Field::Low, ref}), sampleOfSetting(model, {Field::High, ref}),
                            sampleOfSetting(model, {ref.kind == Kind::Mv ? Field::Value : Field::Prediction, ref}));
            between > 0 && between < infinity)
            return between;
    double least = infinity;
    double greatest = -infinity;
    for (const Tag* tag : tags) {
        const TagSummary summary = summarise(*tag, texts);
        least = std::fmin(least, summary.least);
        greatest = std::fmax(greatest, summary.greatest);
    }
    return std::max(greatest - least, 0.0);
}

void dropTransform(Controller& model, VariableRef ref) {
    Controller alone = model;
    std::vector<double> values;
    std::vector<double> predictions;
    for (const VariableRef other : model.mvsAndCvs()) {
        if (other != ref)
            alone.site(other).transform = {};
        if (other.kind == Kind::Mv)
            values.push_back(model.mvs[other.index].value);
        else
            predictions.push_back(model.cvs[other.index].prediction);
    }
    alone = linearisedAt(std::move(alone), values, predictions);
    for (const VariableRef other : model.mvsAndCvs())
        if (other != ref)
            alone.site(other).transform = model.site(other).transform;
    const bool isMv = ref.kind == Kind::Mv;
    (isMv ? alone.mvs[ref.index].maxStep : alone.cvs[ref.index].maxStep) /=
        std::abs(model.site(ref).transform.slope((isMv ? values : predictions)[ref.index]));
    if (!alone.site(ref).externalTarget)
        alone.site(ref).targetEce.reset();
    model = std::move(alone);
}

void concealField(Concealment& concealment, VariableRef ref, Field field) {
    if (field <= Field::Prediction || field == Field::TypicalMove || field == Field::Ideal)
        throw InputError(fmt::format("{} is no setting of the LP, so it can't be hidden.", fieldKey(field)));
    if (field == Field::Transform)
        dropTransform(concealment.modelOnFile, ref);
    std::vector<Field> fields{field};
    if (field == Field::ExternalTarget)
        fields.insert(fields.end(), {Field::TargetRange, Field::TargetRank, Field::TargetEce, Field::TargetPenalty});
    for (const Field each : fields) {
        setField(concealment.modelOnFile, ref, each, {});
        concealment.columns.insert({each, ref});
    }
    concealment.columns.insert({Field::Status, ref});
}

void concealSetting(Concealment& concealment, const Controller& model, const std::string& setting) {
    if (setting.find('.') == std::string::npos || setting.find('=') != std::string::npos)
        throw InputError(fmt::format("Expected NAME.FIELD, such as Feed.engineering_high, not {}.", inQuotes(setting)));
    const Signal named = parseChange(model, setting + "=").key;
    concealment.columns.insert(named);
    if (named.hasVariable()) {
        if (!named.isGain())
            concealField(concealment, named.variable, named.field);
        return;
    }
    concealment.modelOnFile.switchedOff.erase(named.subcontroller);
    for (const VariableRef ref : model.mvsAndCvs())
        if (std::ranges::count(model.site(ref).subcontrollers, named.subcontroller) > 0)
            concealment.columns.insert({Field::Status, ref});
}

} // namespace

TagSet withHistorianEffects(TagSet tags, const Controller& model, const HistorianEffects& effects, Progress& progress) {
    std::map<VariableRef, std::vector<Tag*>> byVariable;
    for (Tag& tag : tags.tags)
        if (const auto signal = parseSignal(tag.name, model); signal && goesStale(signal->field))
            byVariable[signal->variable].push_back(&tag);
    progress.begin("Compressing");
    double done = 0;
    for (const auto& [ref, own] : byVariable) {
        progress.advanceTo(done++ / count(byVariable));
        const double width = effects.percent / 100 * rangeOfVariable(model, ref, own, *tags.texts);
        for (Tag* tag : own) {
            const double lag = skewOfTag(tag->name, effects.seed);
            std::vector<double> samples = tag->samples.samples();
            const auto good = [](double sample) { return std::isfinite(sample); };
            for (auto first = std::ranges::find_if(samples, good); first != samples.end();) {
                const auto end = std::find_if_not(first, samples.end(), good);
                distortStretch({first, end}, effects, lag, width);
                first = std::find_if(end, samples.end(), good);
            }
            tag->samples = Series(samples);
        }
    }
    return tags;
}

Concealment conceal(const Controller& model, const std::vector<std::string>& settings, bool allStatuses) {
    Concealment concealment{model};
    for (const std::string& setting : settings)
        concealSetting(concealment, model, setting);
    std::erase_if(concealment.modelOnFile.schedule,
                  [&](const SettingChange& change) { return concealment.columns.contains(change.key); });
    if (allStatuses)
        for (const VariableRef ref : model.mvsAndCvs())
            concealment.columns.insert({Field::Status, ref});
    return concealment;
}

} // namespace shadowpair
