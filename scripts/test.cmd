@echo off
rem Run every test. Arguments go to pytest.
call "%~dp0bootstrap.cmd" test %*
