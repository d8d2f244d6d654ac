import DefaultTheme from "vitepress/theme";
import { CautionSlider } from "../../dist/caution-slider.js";

export default { extends: DefaultTheme, enhanceApp: ({ app }) => app.component("CautionSlider", CautionSlider) };
