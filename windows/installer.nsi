; Installs Tarpan for one user, without an administrator. windows/package defines VERSION, FILES and OUTPUT.
; Only Tarpan's own files are ever deleted, so plants and the data folder outlast an upgrade and an uninstall.

Target amd64-unicode
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma
; Larger than the program, so that its second form takes next to no room.
SetCompressorDictSize 64

!include LogicLib.nsh
!include MUI2.nsh

!define CLASSES "Software\Classes"
!define APP_PATH "Software\Microsoft\Windows\CurrentVersion\App Paths\tarpan.exe"
!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\Tarpan"
!define PUBLISHER "The Tarpan contributors"

Name "Tarpan"
OutFile "${OUTPUT}"
BrandingText "Tarpan ${VERSION}"
InstallDir "$LOCALAPPDATA\Programs\Tarpan"
InstallDirRegKey HKCU "${UNINSTALL}" InstallLocation

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "Tarpan"
VIAddVersionKey FileDescription "Tarpan setup"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "Copyright 2026 ${PUBLISHER}"

!define MUI_ICON "../assets/windows/tarpan.ico"
!define MUI_UNICON "../assets/windows/tarpan.ico"
!define MUI_WELCOMEPAGE_TITLE "Install Tarpan ${VERSION}"
!define MUI_WELCOMEPAGE_TEXT "Tarpan plans who does what, on which machine, and when.$\n$\nIt is installed for you \
    alone, and needs no administrator. An earlier version is replaced, and your plants and settings stay."
!define MUI_FINISHPAGE_TITLE "Tarpan is installed"
!define MUI_FINISHPAGE_TEXT "It is in the Start menu. To plan a job list, right-click it and choose Open with, Tarpan."
!define MUI_FINISHPAGE_RUN "$INSTDIR\tarpan.exe"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "Tarpan will be removed. Your plants, and any unsaved work, stay where they are."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; A running program cannot be opened for writing. It is never ended from here, as it may have unsaved work.
!macro WaitUntilClosed program
    ${DoWhile} ${FileExists} "$INSTDIR\${program}"
        ClearErrors
        FileOpen $0 "$INSTDIR\${program}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
            "Tarpan is open. Save your work, close it, and press Retry." /SD IDCANCEL IDCANCEL`
            Abort "Nothing was changed, as Tarpan is open."
        ${EndIf}
    ${Loop}
!macroend

!macro RemoveOwnFiles
    !insertmacro WaitUntilClosed tarpan.exe
    !insertmacro WaitUntilClosed tarpan.com
    Delete "$INSTDIR\tarpan.exe"
    Delete "$INSTDIR\tarpan.com"
    Delete "$INSTDIR\README.md"
    Delete "$INSTDIR\CHANGELOG.md"
    Delete "$INSTDIR\NOTICE.md"
    Delete "$INSTDIR\LICENSE"
    Delete "$INSTDIR\docs\images\*.png"
    Delete "$INSTDIR\docs\*.md"
    Delete "$INSTDIR\assets\licences\*.txt"
    RMDir "$INSTDIR\docs\images"
    RMDir "$INSTDIR\docs"
    RMDir "$INSTDIR\assets\licences"
    RMDir "$INSTDIR\assets"
!macroend

!macro ForEachExtension action
    !insertmacro ${action} .ron Tarpan.Plant
    !insertmacro ${action} .csv Tarpan.Table
    !insertmacro ${action} .tsv Tarpan.Table
    !insertmacro ${action} .xlsx Tarpan.Table
    !insertmacro ${action} .xlsm Tarpan.Table
    !insertmacro ${action} .xls Tarpan.Table
    !insertmacro ${action} .ods Tarpan.Table
!macroend

!macro AddFileType type description
    WriteRegStr HKCU "${CLASSES}\${type}" "" "${description}"
    WriteRegStr HKCU "${CLASSES}\${type}\DefaultIcon" "" "$INSTDIR\tarpan.exe,0"
    WriteRegStr HKCU "${CLASSES}\${type}\shell\open\command" "" '"$INSTDIR\tarpan.exe" "%1"'
!macroend

!macro AddOpenWith extension type
    WriteRegStr HKCU "${CLASSES}\${extension}\OpenWithProgids" "${type}" ""
!macroend

!macro RemoveOpenWith extension type
    DeleteRegValue HKCU "${CLASSES}\${extension}\OpenWithProgids" "${type}"
    DeleteRegKey /ifempty HKCU "${CLASSES}\${extension}\OpenWithProgids"
    DeleteRegKey /ifempty HKCU "${CLASSES}\${extension}"
!macroend

!macro TellExplorer
    ; SHCNE_ASSOCCHANGED
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section
    !insertmacro RemoveOwnFiles
    SetOutPath "$INSTDIR"
    File /r "${FILES}/*"
    WriteUninstaller "$INSTDIR\uninstall.exe"

    ; This is where the shortcut starts, and so where the first file dialog opens.
    StrCpy $OUTDIR "$DOCUMENTS"
    CreateShortcut "$SMPROGRAMS\Tarpan.lnk" "$INSTDIR\tarpan.exe"
    WriteRegStr HKCU "${APP_PATH}" "" "$INSTDIR\tarpan.exe"

    !insertmacro AddFileType Tarpan.Plant "Tarpan plant"
    !insertmacro AddFileType Tarpan.Table "Job list or tables"
    !insertmacro ForEachExtension AddOpenWith
    ; A double click opens a plant, unless another program has that ending already.
    ReadRegStr $0 HKCR ".ron" ""
    ${If} $0 == ""
        WriteRegStr HKCU "${CLASSES}\.ron" "" Tarpan.Plant
    ${EndIf}
    !insertmacro TellExplorer

    WriteRegStr HKCU "${UNINSTALL}" DisplayName "Tarpan"
    WriteRegStr HKCU "${UNINSTALL}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${UNINSTALL}" DisplayIcon "$INSTDIR\tarpan.exe"
    WriteRegStr HKCU "${UNINSTALL}" Publisher "${PUBLISHER}"
    WriteRegStr HKCU "${UNINSTALL}" InstallLocation "$INSTDIR"
    WriteRegStr HKCU "${UNINSTALL}" UninstallString '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${UNINSTALL}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${UNINSTALL}" NoModify 1
    WriteRegDWORD HKCU "${UNINSTALL}" NoRepair 1
SectionEnd

Section Uninstall
    !insertmacro RemoveOwnFiles
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\Tarpan.lnk"

    ReadRegStr $0 HKCU "${CLASSES}\.ron" ""
    ${If} $0 == Tarpan.Plant
        DeleteRegValue HKCU "${CLASSES}\.ron" ""
    ${EndIf}
    !insertmacro ForEachExtension RemoveOpenWith
    DeleteRegKey HKCU "${CLASSES}\Tarpan.Plant"
    DeleteRegKey HKCU "${CLASSES}\Tarpan.Table"
    DeleteRegKey HKCU "${APP_PATH}"
    DeleteRegKey HKCU "${UNINSTALL}"
    !insertmacro TellExplorer
SectionEnd
