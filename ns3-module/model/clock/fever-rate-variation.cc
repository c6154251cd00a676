#include "fever-rate-variation.h"

#include "ns3/fever-oscillator.h"
#include "ns3/fever-random.h"

#include <cmath>
#include <stdexcept>

namespace ns3::fever
{
namespace
{

class Wander : public RateVariation
{
  public:
    Wander(double bound, Duration interval, uint64_t seed)
        : m_bound(bound),
          m_interval(interval),
          m_random(seed)
    {
        ratio = Draw(); // Start anywhere in the range, as if the walk had gone on for long.
    }

    void Change() override
    {
        ratio += Draw() / 4;
        if (std::abs(ratio) > m_bound)
        {
            ratio = std::copysign(2 * m_bound, ratio) - ratio;
        }
        nextChange = nextChange + m_interval;
    }

  private:
    double Draw()
    {
        return (2 * m_random.Uniform() - 1) * m_bound;
    }

    double m_bound;
    Duration m_interval;
    SeededRandom m_random;
};

class Swing : public RateVariation
{
  public:
    Swing(double amplitude, Duration period, double phase)
        : m_amplitude(amplitude),
          m_period(period),
          m_phase(phase)
    {
    }

    void Change() override
    {
        // The sine's mean over the piece, so that the clock is right at each piece's end.
        constexpr double WIDTH = 2 * M_PI / SWING_PIECES;
        const double begin =
            2 * M_PI * m_phase + WIDTH * static_cast<double>(m_piece % SWING_PIECES);
        ratio = m_amplitude * (std::cos(begin) - std::cos(begin + WIDTH)) / WIDTH;
        nextChange = GlobalTime::At(++m_piece * m_period / SWING_PIECES);
    }

  private:
    double m_amplitude;
    Duration m_period;
    double m_phase;
    int64_t m_piece = 0;
};

class MeasuredRate : public RateVariation
{
  public:
    MeasuredRate(std::shared_ptr<const std::vector<OffsetSample>> samples, bool makesSteps)
        : m_samples(std::move(samples)),
          m_makesSteps(makesSteps)
    {
    }

    void Change() override
    {
        const std::vector<OffsetSample>& samples = *m_samples;
        timeOfDayStep = {};
        for (; m_next < samples.size() && samples[m_next].time <= nextChange; ++m_next)
        {
            if (m_makesSteps && samples[m_next].time == samples[m_next - 1].time)
            {
                timeOfDayStep = timeOfDayStep + samples[m_next - 1].behind - samples[m_next].behind;
            }
        }
        const bool ended = m_next >= samples.size();
        ratio = ended ? 0 : RateBetween(samples[m_next - 1], samples[m_next]);
        nextChange = ended ? GlobalTime::Never() : samples[m_next].time;
    }

  private:
    std::shared_ptr<const std::vector<OffsetSample>> m_samples;
    bool m_makesSteps;
    std::size_t m_next = 1;
};

void
CheckOffsetSamples(const std::vector<OffsetSample>& samples)
{
    for (std::size_t i = 1; i < samples.size(); ++i)
    {
        const OffsetSample& earlier = samples[i - 1];
        if (samples[i].time < earlier.time ||
            (samples[i].time > earlier.time &&
             std::abs(RateBetween(earlier, samples[i])) > Drift::LIMIT))
        {
            throw std::invalid_argument("measured offsets must be in order, with rates within 10%");
        }
    }
}

} // namespace

std::unique_ptr<RateVariation>
MakeWander(double bound, Duration interval, uint64_t seed)
{
    if (interval <= Duration{})
    {
        throw std::invalid_argument("a clock's rate must wander at intervals longer than zero");
    }
    return std::make_unique<Wander>(bound, interval, seed);
}

std::unique_ptr<RateVariation>
MakeSwing(double amplitude, Duration period, double phase)
{
    if (period < Duration::Nanos(SWING_PIECES))
    {
        throw std::invalid_argument("a clock's rate must swing with a longer period");
    }
    return std::make_unique<Swing>(amplitude, period, phase);
}

double
RateBetween(const OffsetSample& earlier, const OffsetSample& later)
{
    return static_cast<double>((earlier.behind - later.behind).ns) /
           static_cast<double>((later.time - earlier.time).ns);
}

std::unique_ptr<RateVariation>
MakeMeasuredRate(std::vector<OffsetSample> samples)
{
    CheckOffsetSamples(samples);
    return std::make_unique<MeasuredRate>(
        std::make_shared<const std::vector<OffsetSample>>(std::move(samples)),
        false);
}

OffsetLog::OffsetLog(std::vector<OffsetSample> samples)
    : m_samples(std::move(samples))
{
    if (m_samples.empty() || m_samples[0].time != GlobalTime{})
    {
        throw std::invalid_argument("a clock's measured offsets must begin at time 0");
    }
    CheckOffsetSamples(m_samples);
}

std::unique_ptr<RateVariation>
MakeLoggedRate(const std::shared_ptr<const OffsetLog>& log)
{
    if (!log)
    {
        throw std::invalid_argument("a clock cannot follow a null log");
    }
    return std::make_unique<MeasuredRate>(
        std::shared_ptr<const std::vector<OffsetSample>>(log, &log->Samples()),
        true);
}

} // namespace ns3::fever
