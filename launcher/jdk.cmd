@echo off
rem Prints the folder of JDK 25, and downloads one if there is none. jdk.sh does the same elsewhere.
setlocal
if defined MUSKOX_JAVA_HOME (
  call :take "%MUSKOX_JAVA_HOME%" && exit /b 0
  echo Error: Muskox needs JDK 25, and MUSKOX_JAVA_HOME names none. Unset it, and Muskox finds or downloads one.>&2
  exit /b 2
)
set "jdks=%USERPROFILE%\.cache\muskox\jdk"
if defined MUSKOX_CACHE set "jdks=%MUSKOX_CACHE%\jdk"
call :take "%JAVA_HOME%" && exit /b 0
for /d %%d in ("%ProgramFiles%\Eclipse Adoptium\*" "%ProgramFiles%\Java\*" "%ProgramFiles%\Microsoft\jdk*" "%USERPROFILE%\.jdks\*" "%jdks%\jdk*") do (
  call :take "%%~d" && exit /b 0
)

for /f "usebackq tokens=1-4" %%a in ("%~dp0jdks.txt") do if "%%a"=="Windows" set "folder=%%b" & set "checksum=%%c" & set "url=%%d"
if defined MUSKOX_JDK_URL set "url=%MUSKOX_JDK_URL%"
set "draft=%jdks%\.download-%RANDOM%%RANDOM%"
echo There is no JDK 25 here. Downloading Temurin, 140 MB...>&2
mkdir "%draft%" || exit /b 2
curl.exe -fL --progress-bar --retry 2 -o "%draft%\jdk.zip" "%url%" || goto failed
certutil -hashfile "%draft%\jdk.zip" SHA256 | findstr /i /c:%checksum% >nul || goto failed
"%SystemRoot%\System32\tar.exe" -xf "%draft%\jdk.zip" -C "%draft%" || goto failed
if not exist "%jdks%\%folder%" move "%draft%\%folder%" "%jdks%" >nul
rmdir /s /q "%draft%"
call :take "%jdks%\%folder%" && exit /b 0

:failed
if exist "%draft%" rmdir /s /q "%draft%"
echo Error: The JDK's download failed, or lacks the expected checksum. Install JDK 25, and name its folder in MUSKOX_JAVA_HOME.>&2
exit /b 2

:take
if not exist "%~1\bin\javac.exe" exit /b 1
findstr /r /c:"^JAVA_VERSION=.25[^0-9]" "%~1\release" >nul 2>&1 || exit /b 1
for %%f in ("%~1") do echo %%~ff
exit /b 0
