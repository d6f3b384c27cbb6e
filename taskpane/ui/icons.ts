// Stands in for @fluentui/react-icons, whose index takes a bundler a minute to read. These are all that our controls use.
export { CheckmarkCircle12Filled } from "@fluentui/react-icons/svg/checkmark-circle";
export { ChevronDownRegular } from "@fluentui/react-icons/svg/chevron-down";
export { DiamondDismiss12Filled } from "@fluentui/react-icons/svg/diamond-dismiss";
export { Dismiss20Regular } from "@fluentui/react-icons/svg/dismiss";
export { Warning12Filled } from "@fluentui/react-icons/svg/warning";
export { iconFilledClassName, iconRegularClassName } from "@fluentui/react-icons/utils";
