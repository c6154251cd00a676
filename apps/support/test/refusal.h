#pragma once

#include "support/input-error.h"

#include <gtest/gtest.h>

#include <functional>
#include <string>
#include <vector>

namespace ns3::fever
{

inline testing::AssertionResult
SaysAll(const std::string& message, const std::vector<std::string>& parts)
{
    for (const std::string& part : parts)
    {
        if (message.find(part) == std::string::npos)
        {
            return testing::AssertionFailure() << "\"" << part << "\" is not in: " << message;
        }
    }
    return testing::AssertionSuccess();
}

/// Whether `action` throws an InputError whose text has each of `parts`.
inline testing::AssertionResult
IsRefused(const std::function<void()>& action, const std::vector<std::string>& parts)
{
    try
    {
        action();
    }
    catch (const InputError& error)
    {
        return SaysAll(error.what(), parts);
    }
    return testing::AssertionFailure() << "it was accepted";
}

} // namespace ns3::fever
