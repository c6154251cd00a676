#pragma once

#include <unistd.h>

#include <utility>

namespace ns3::fever
{

/// Owns an open file, socket or device, and closes it.
class Descriptor
{
  public:
    /// A negative number is none.
    explicit Descriptor(int number = -1)
        : m_number(number)
    {
    }

    Descriptor(Descriptor&& other) noexcept
        : m_number(other.Release())
    {
    }

    Descriptor& operator=(Descriptor&& other) noexcept
    {
        std::swap(m_number, other.m_number);
        return *this;
    }

    ~Descriptor()
    {
        if (IsOpen())
        {
            close(m_number);
        }
    }

    bool IsOpen() const
    {
        return m_number >= 0;
    }

    int Get() const
    {
        return m_number;
    }

    /// The caller now owns it.
    int Release()
    {
        return std::exchange(m_number, -1);
    }

  private:
    int m_number;
};

} // namespace ns3::fever
