@echo off
rem Finds a JDK and starts the launcher on Windows. See "muskox --help".
setlocal
set "root=%~dp0."
set start="%root%\launcher\src\main\java\dev\muskox\launcher\Launcher.java"
if exist "%~dp0..\launcher\launcher.jar" (
  set "root=%~dp0.."
  set start=-jar "%~dp0..\launcher\launcher.jar"
)
set "jdk="
for /f "usebackq delims=" %%j in (`call "%root%\launcher\jdk.cmd"`) do set "jdk=%%j"
if not defined jdk exit /b 2
"%jdk%\bin\java.exe" -XX:+UseSerialGC -XX:TieredStopAtLevel=1 "-Dmuskox.root=%root%" %start% %*
exit /b %ERRORLEVEL%
