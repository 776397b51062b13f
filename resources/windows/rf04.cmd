@"%~dp0RF04 Studio.exe" --rf04 -- %*
